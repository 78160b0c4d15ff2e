"""ParaView's own reader on the fields that a run writes."""

import unittest

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader

from test_command import BLOCK, InFolder


class ParaView(InFolder):
    def test_opens_every_time_on_the_true_geometry(self):
        solid = BLOCK.replace("plane_strain", "3d").replace("[2, 1]", "[2, 0.5, 1]").replace(
            "polygon = [[0, 0], [4, 0], [3, 2], [0, 2]]",
            "extrude = { polygon = [[0, 0], [4, 0], [3, 2], [0, 2]], y = [0, 1] }")
        for case, measure in (BLOCK, "Area"), (solid, "Volume"):
            (self.folder / "case.toml").write_text(case)
            self.talus("run", "case.toml", "-n", 2)
            reader = vtkXdmfReader()
            reader.SetFileName(str(self.results / "fields.xdmf"))
            reader.UpdateInformation()
            times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
            self.assertEqual(times, (0, 7200, 14400))
            for time in times:
                reader.UpdateTimeStep(time)
                grid = reader.GetOutputDataObject(0)
                self.assertAlmostEqual(abs(vtk_to_numpy(grid.GetPointData().GetArray("head")) - 2).max(), 0, places=6)
                self.assertEqual(grid.GetPointData().GetArray("displacement").GetNumberOfComponents(), 3)
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(grid)
            sizes.Update()
            self.assertAlmostEqual(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure)).sum(), 7)


if __name__ == "__main__":
    unittest.main()

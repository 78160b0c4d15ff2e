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

    def test_opens_the_fractures_as_a_block_of_their_own(self):
        (self.folder / "case.toml").write_text(BLOCK + """
[joint.clean]
aperture = 1e-4
friction = 30
[[fracture]]
name = "bed"
joint = "clean"
polyline = [[0, 0.7], [2, 0.7]]
""")
        self.talus("run", "case.toml", "-n", 2)
        reader = vtkXdmfReader()
        reader.SetFileName(str(self.results / "fields.xdmf"))
        reader.UpdateTimeStep(14400)
        fractures = reader.GetOutputDataObject(0).GetBlock(1)
        self.assertAlmostEqual(abs(vtk_to_numpy(fractures.GetPointData().GetArray("head")) - 2).max(), 0, places=6)
        for name in "aperture", "slip", "state":
            self.assertIsNotNone(fractures.GetPointData().GetArray(name))
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(fractures)
        sizes.Update()
        self.assertAlmostEqual(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Length")).sum(), 2)

    def test_opens_each_time_with_the_fractures_that_have_grown(self):
        self.talus("example", "edge_crack")
        self.talus("run", next(self.folder.rglob("edge_crack.toml")), "-o", "case.out", "--set", "stage.growth.steps=2")
        reader = vtkXdmfReader()
        reader.SetFileName(str(self.results / "fields.xdmf"))
        reader.UpdateInformation()
        times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
        self.assertEqual(len(times), 3)
        for advances, time in enumerate(times):
            reader.UpdateTimeStep(time)
            for block, measure, want in (0, "Area", 0.7 * 1.6), (1, "Length", 0.3 + 0.025 * advances):
                sizes = vtkCellSizeFilter()
                sizes.SetInputData(reader.GetOutputDataObject(0).GetBlock(block))
                sizes.Update()
                self.assertAlmostEqual(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure)).sum(), want)


if __name__ == "__main__":
    unittest.main()

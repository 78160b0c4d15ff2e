"""An installed Talus works away from its checkout, and an outside project builds against it."""

import csv
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["TALUS"]).resolve().parent
ROOT = Path(__file__).resolve().parents[2]


def run(*words, cwd=None):
    done = subprocess.run([str(word) for word in words], cwd=cwd, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", BUILD, "--prefix", cls.scratch / "first")
        cls.prefix = (cls.scratch / "first").rename(cls.scratch / "moved")

    def test_an_example_runs_with_the_installed_library(self):
        talus, folder = self.prefix / "bin/talus", self.scratch / "work"
        folder.mkdir()
        self.assertNotIn(str(BUILD), run("ldd", talus))
        self.assertIn("footing", run(talus, "example"))
        run(talus, "example", "footing", cwd=folder)
        run(talus, "run", "footing.toml", "-n", 2, "--set", "stage.consolidation.step=100 d", cwd=folder)
        self.assertTrue((folder / "footing.out/report.html").exists())

    def test_an_outside_project_adds_a_law_and_a_condition(self):
        folder = shutil.copytree(ROOT / "docs/extension", self.scratch / "extension")
        run("cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}", cwd=folder)
        run("cmake", "--build", "build", cwd=folder)
        run(folder / "build/my_talus", "column.toml", cwd=folder)
        with open(folder / "column.out/history.csv") as stream:
            row, = csv.DictReader(stream)
        self.assertAlmostEqual(float(row["surface.saturation"]), 0.5)
        self.assertAlmostEqual(float(row["bottom.fy"]), 9.81 * (2000 * 2 + 300 * 0.8), places=3)


if __name__ == "__main__":
    unittest.main()

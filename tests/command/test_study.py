"""`talus study`: its refusals, its folder, and stopping and going on."""

import csv
import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

TALUS = os.environ["TALUS"]
CASE = """model = { space = "plane_strain", physics = ["flow"] }
cover = { size = 1.5 }
material.sand = { porosity = 0.4, conductivity = 1e-5 }
region = [{ name = "block", material = "sand", box = [[0, 0], [4, 1]] }]
series.level = { file = "level.csv" }
condition = [{ on = "left", head = { series = "level" } }, { name = "outlet", on = "right", head = 1 }]
stage = [{ name = "across", type = "steady" }]
probe.middle = { at = [2, 0.5] }
[study]
type = "monte_carlo"
samples = 12
failure = { output = "flow", above = "0.5 m3/d" }
[[study.parameter]]
key = "material.sand.conductivity"
distribution = "lognormal"
mean = "1 m/d"
deviation = "0.5 m/d"
[[study.output]]
name = "flow"
history = "left.inflow"
"""
MANY = "--set", "study.samples=400"


class Study(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.results = self.folder / "case.out"
        (self.folder / "case.toml").write_text(CASE)
        (self.folder / "level.csv").write_text("time,level\n0,3\n10,3\n")

    def talus(self, *arguments, command="study", status=0):
        done = subprocess.run([TALUS, command, "case.toml", *arguments], cwd=self.folder, text=True,
                              capture_output=True, timeout=120)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def rows(self, folder="case.out", file="study.csv"):
        return list(csv.DictReader((self.folder / folder / file).read_text().splitlines()))

    def figures(self):
        return json.loads((self.results / "study.json").read_text())

    def files(self):
        return {file: file.read_bytes() for file in self.results.rglob("*") if file.is_file()}

    def recorded(self):
        return sum(file.read_text().count("}\n") for file in self.results.glob("study_runs/*.jsonl"))

    def interrupt(self, number, *arguments):
        """Once some more runs are recorded."""
        wanted = self.recorded() + 20
        with subprocess.Popen([TALUS, "study", "case.toml", "--restart", *arguments], cwd=self.folder,
                              stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and self.recorded() < wanted:
                time.sleep(0.005)
            process.send_signal(number)
        return process.returncode

    def test_mistakes_get_one_message_before_any_run_and_lose_nothing(self):
        self.talus()
        before = self.files()
        for override, words in (
                ("parameter.1.key=material.sand.conductivty", 'mean "conductivity"'),
                ("parameter.1.key=material.snad.conductivity", 'mean "sand"'),
                ("parameter.1.key=condition.inlet.head", "outlet"), ("parameter.1.key=study.seed", "does not change"),
                ("parameter.1.key=region.block.material", "no material"), ("parameter.1.mean=1 kPa", "not a speed"),
                ("parameter.1.deviation=0", "above 0"), ("parameter.1.range=[1, 2]", "no use"),
                ('parameter=[{key="cover.order", distribution="uniform", range=[1, 2]}]', "whole numbers"),
                ('parameter=[{key="material.sand.porosity", distribution="uniform", range=[20, 40]}]', "out of range"),
                ('parameter=[{key="cover.size", distribution="uniform", range=[1, 2], correlation_length=1}]',
                 "material"),
                ("output.1.history=midle.head", "middle.head"), ("output.1.time=5", "outside the run"),
                ('output=[{name="flow", figure="safety_factor"}]', "no figure"), ("failure.output=flo", '"flow"'),
                ("failure.above=2 m", "not a discharge"), ("type=sweep", "no use"), ("type=form", "samples")):
            with self.subTest(override):
                message, = self.talus("--set", "study." + override, status=2).stderr.splitlines()
                self.assertIn(words, message)
        message, = self.talus("-n", "2", "--set", "probe.middle.at=[9, 9]", status=2).stderr.splitlines()
        self.assertIn("outside", message)
        self.assertIn("study.seed is new", self.talus("--restart", "--set", "study.seed=2", status=2).stderr)
        self.assertIn("may only grow", self.talus("--restart", "--set", "study.samples=5", status=2).stderr)
        (self.folder / "level.csv").write_text("time,level\n0,4\n10,4\n")
        self.assertIn("level.csv has changed", self.talus("--restart", status=2).stderr)
        self.assertEqual(self.files(), before)
        self.assertIn("no stage", self.talus("--set", "study.output.1.stage=up", command="check", status=2).stderr)

    def test_rows_are_the_same_through_stops_kills_and_other_ranks(self):
        self.talus(*MANY, "-o", "whole")
        self.talus("--restart", "--wall-time", "1e-3s", status=4)
        self.assertEqual(self.interrupt(signal.SIGTERM, *MANY, "-n", "2"), 4)
        self.assertEqual((self.figures()["status"], len(self.rows())), ("stopped", self.recorded()))
        self.assertEqual(self.interrupt(signal.SIGKILL, *MANY), -signal.SIGKILL)
        with open(self.results / "study_runs/group_0.jsonl", "a") as journal:
            journal.write('{"curves":[],"failure_ti')
        kept = self.recorded()
        self.talus(*MANY, "--restart", "-n", "3")
        self.assertEqual(self.rows(), self.rows("whole"))
        self.assertEqual((self.figures()["reused"], self.recorded()), (kept, 400))

    def test_without_a_window_the_groups_take_turns(self):
        self.talus("-o", "whole")
        os.environ["OMPI_MCA_osc"] = "^sm,rdma,ucx,pt2pt"
        self.addCleanup(os.environ.pop, "OMPI_MCA_osc")
        self.talus("-n", "2")
        self.assertEqual(self.rows(), self.rows("whole"))

    def test_a_study_and_a_run_share_their_folder(self):
        self.talus("--set", "study.parameter.1.correlation_length=1")
        page = (self.results / "report.html").read_bytes()
        (self.results / "report.html").unlink()
        subprocess.run([TALUS, "report", self.results], check=True, capture_output=True)
        self.assertEqual((self.results / "report.html").read_bytes(), page)
        rows = self.rows()
        self.talus("--set", "study.parameter.1.correlation_length=1", "--sample", "7")
        self.assertEqual(self.rows("case.out/sample_7", "history.csv")[0]["left.inflow"], rows[6]["flow"])
        self.talus(command="run")
        self.assertEqual(self.rows(), rows)
        self.talus()
        self.assertTrue((self.results / "history.csv").exists())
        self.assertEqual((self.figures()["reused"], self.recorded()), (0, 12))
        self.assertIn("no run 13", self.talus("--sample", "13", status=2).stderr)

    def test_a_search_that_cannot_go_on_keeps_its_runs(self):
        (self.folder / "case.toml").write_text(CASE.replace("monte_carlo", "form").replace("samples = 12\n", ""))
        self.talus()
        index = self.figures()["reliability_index"]
        self.talus("--restart")
        self.assertEqual((self.figures()["reliability_index"], self.figures()["reused"]), (index, len(self.rows())))
        self.assertIn("no design point", self.talus("--set", "study.failure.above=-1", status=3).stderr)
        self.assertEqual(self.figures()["status"], "failed")
        self.assertGreater(len(self.rows()), 3)


if __name__ == "__main__":
    unittest.main()

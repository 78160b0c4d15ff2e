"""The page of each type of study, drawn in Chromium."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import ask

CASE = """title = "A <b>block</b>"
model = { space = "plane_strain", physics = ["flow"], start = 2024-05-01 }
cover = { size = 2 }
material.sand = { porosity = 0.4, conductivity = 1e-5 }
region = [{ name = "block", material = "sand", box = [[0, 0], [4, 1]] }]
series.level = { points = [[0, 1], ["4 d", 3]] }
series.gauge = { points = [["1 d", 0.13], ["2 d", 0.24], ["4 d", 0.51]], unit = "m3/d" }
condition = [{ on = "left", head = { series = "level" } }, { on = "right", head = 1 }]
stage = [{ name = "filling", type = "transient", duration = "4 d", step = "1 d" }]
[study]
output = [{ name = "flow", history = "left.inflow", take = "max" }]
"""
LIMIT = 'failure = { output = "flow", above = "0.6 m3/d" }\n'
KEY = 'key = "material.sand.conductivity"'
RANDOM = f"""parameter = [{{ {KEY}, distribution = "lognormal", mean = "1 m/d", deviation = "0.4 m/d" }},
             {{ key = "material.sand.porosity", distribution = "uniform", range = [0.3, 0.5] }}]\n"""
RANGES = f'parameter = [{{ {KEY}, range = ["0.5 m/d", "1.5 m/d"] }}]\n'


class StudyReport(unittest.TestCase):
    def draw(self, study, *options, status=0):
        """The figures of study.json, and what the page shows."""
        with tempfile.TemporaryDirectory() as scratch:
            case, results = Path(scratch, "case.toml"), Path(scratch, "out")
            case.write_text(CASE + study)
            done = subprocess.run([os.environ["TALUS"], "study", case, "-o", results, *options], capture_output=True)
            self.assertEqual(done.returncode, status, done.stderr)
            page = ask(results / "report.html", sections="sections()", cards="cards()", headings="texts('h1, h3')",
                       rows="rows('section')", drawing="all('svg').map((svg) => svg.outerHTML).join()",
                       words="texts('p, td, .card').join()")
            self.assertEqual(page["headings"][0], "A <b>block</b>")
            self.assertNotRegex(page["drawing"] + page["words"], "NaN|undefined|Infinity|null")
            return json.loads((results / "study.json").read_text()), page

    def test_sampling_shows_the_probability_against_time_and_the_unfinished_runs(self):
        figures, page = self.draw('type = "latin_hypercube"\nsamples = 20\n' + LIMIT + RANDOM.replace("0.5]", "1.1]"))
        self.assertEqual(page["cards"]["Probability of failure"], f"{100 * figures['failure_probability']:g} %")
        self.assertIn("Probability of failure against time", page["headings"])
        self.assertEqual(page["sections"][1:5], ["distributions", "sensitivities", "histories", "unfinished"])

    def test_sensitivities_are_ranked(self):
        for kind in "sobol", "morris":
            _, page = self.draw(f'type = "{kind}"\nsamples = 4\n' + RANDOM)
            keys = [row[0] for row in page["rows"] if row[0].startswith("material")]
            self.assertEqual(keys[:2], ["material.sand.conductivity", "material.sand.porosity"])
            self.assertIn("sensitivities", page["sections"])

    def test_searches_show_what_they_found(self):
        _, page = self.draw('type = "form"\n' + LIMIT + RANDOM)
        self.assertIn("1.2 m/d", [cell for row in page["rows"] for cell in row])
        _, page = self.draw('type = "interval"\n' + LIMIT + RANGES)
        self.assertEqual(page["cards"]["Interval index"], "0.40")
        _, page = self.draw('type = "calibration"\n' + RANGES
                            + 'observation = [{ history = "left.inflow", series = "gauge", deviation = "0.01 m3/d" }]')
        self.assertEqual(page["cards"]["sand.conductivity"], "1.01 m/d")

    def test_a_sweep_lists_its_runs_and_a_stopped_study_says_so(self):
        sweep = (f'type = "sweep"\n{LIMIT}parameter = [{{ {KEY}, values = ["1 m/d", "2 m/d"] }}]\n'
                 'scenario = [{ name = "low", set.series.level.scale = 0.9 }, { name = "high" }]')
        _, page = self.draw(sweep)
        self.assertIn(["4", "high", "2 m/d", "1", "fails"], page["rows"])
        _, page = self.draw(sweep, "--wall-time", "1e-3s", status=4)
        self.assertIn("The study did not finish", page["words"])


if __name__ == "__main__":
    unittest.main()

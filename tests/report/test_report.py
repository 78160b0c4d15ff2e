"""report.html as a reader meets it: written by the command, and drawn by a browser."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import ask, load

TALUS = os.environ["TALUS"]
TITLE = 'A & B </script><script>alert("x")</script><!--'
CLAY = """
[material.clay]
density = 2000
young = "10 MPa"
poisson = 0.3
porosity = 0.4
conductivity = 1e-5
"""
BANK = f"""title = '{TITLE}'
model = {{ space = "plane_strain", physics = ["mechanics", "flow"], start = 2024-05-01 }}
cover = {{ size = 2.3 }}
region = [{{ name = "bank", material = "clay", polygon = [[0, 0], [20, 0], [20, 2], [8, 10], [0, 10]] }}]
condition = [
  {{ on = "bottom", support = "fixed" }},
  {{ on = "ground", reservoir = {{ series = "level" }} }},
  {{ on = "ground", rain = {{ series = "gauge" }}, stages = ["fall"] }},
]
stage = [
  {{ name = "rest", type = "steady", reset_displacement = true }},
  {{ name = "fall", type = "transient", duration = "4 d", step = "1 d", output_every = "2 d" }},
]
[series]
level = {{ points = [[0, 8], ["4 d", 5]] }}
gauge = {{ points = [[0, 0], ["2 d", 12], ["3 d", 0]], unit = "mm/d", interpolation = "step" }}
gps = {{ points = [["1 d", 0.002], ["2.5 d", 0.003], ["9 d", 0.1]] }}
[probe]
crest = {{ at = [8, 10], observed = {{ ux = {{ series = "gps" }} }} }}
well = {{ from = [14, 0], to = [14, 10], points = 11 }}
{CLAY}"""
# Still water under a level of 3 m, around a tunnel.
BLOCK = f"""
model = {{ space = "3d", physics = ["flow"] }}
cover = {{ size = 1.3 }}
region = [
  {{ name = "block", material = "clay", box = [[0, 0, 0], [6, 4, 4]] }},
  {{ name = "tunnel", material = "void", box = [[4, -1, 1], [5, 5, 2]] }},
]
condition = [{{ on = "left", head = 3 }}]
stage = [{{ name = "rest", type = "steady" }}]
probe.inside = {{ at = [2, 1.3, 1] }}
{CLAY}"""
# The pump soon draws more than the dry ground holds.
PUMPED = f"""
model = {{ space = "plane_strain", physics = ["flow"] }}
cover = {{ size = 1 }}
region = [{{ name = "column", material = "clay", box = [[0, 0], [1, 2]] }}]
initial.water_table = 1
source = [{{ at = [0.5, 0.5], water = -1e-5 }}]
stage = [{{ name = "pump", type = "transient", duration = "10 d", step = "2 h" }}]
probe.well = {{ at = [0.5, 0.5] }}
{CLAY}
retention = {{ model = "gardner", alpha = 1 }}
"""
SHAKEN = f"""
model = {{ space = "plane_strain", physics = ["mechanics"], gravity = 0 }}
cover = {{ size = 1 }}
region = [{{ name = "column", material = "clay", box = [[0, 0], [2, 10]] }}]
condition = [{{ on = "bottom", support = "fixed" }}, {{ on = "sides", uy = 0 }}]
stage = [
  {{ name = "modes", type = "modal", modes = 3 }},
  {{ name = "push", type = "dynamic", duration = 0.2, step = 0.01, shaking = {{ x = 1 }} }},
]
probe.top = {{ at = [1, 10] }}
{CLAY}"""
STRIP = f"""
model = {{ space = "plane_strain", physics = ["flow"] }}
cover = {{ size = 0.075 }}
output.fields = false
region = [{{ name = "strip", material = "clay", polygon = [[0, 0], [20, 0], [20, 3], [0, 6]] }}]
condition = [{{ on = "left", head = 30 }}]
stage = [{{ name = "rest", type = "steady" }}]
{CLAY}"""
PULSE = f"""
model = {{ space = "plane_strain", physics = ["flow"], gravity = 0 }}
cover = {{ size = 1 }}
output.fields = false
region = [{{ name = "cell", material = "clay", box = [[0, 0], [1, 1]] }}]
series.pulse.points = [[1236, 0], [1237, 77000], [1238, 0]]
condition = [{{ on = "top", pore_pressure = {{ series = "pulse" }} }}]
stage = [{{ name = "wait", type = "transient", duration = 2500, step = 1, output_every = 1 }}]
probe.top = {{ at = [0.5, 1] }}
{CLAY}"""

# Still water under a level of 3 m in the joints of tight rock. The level joint is pressed shut.
JOINTED = """
model = { space = "plane_strain", physics = ["mechanics", "flow"] }
cover = { size = 0.7, shift = 0.3 }
material.rock = { density = 2500, young = "5 GPa", poisson = 0.25, conductivity = 0 }
region = [{ name = "block", material = "rock", box = [[0, 0], [6, 4]] }]
joint.clean = { aperture = "0.2 mm", friction = 40 }
fracture = [
  { name = "bed", joint = "clean", polyline = [[0, 1], [6, 1]] },
  { name = "cross", joint = "clean", polyline = [[2, 1], [2.5, 4]] },
]
condition = [{ on = ["sides", "bottom"], support = "roller" }, { on = "left", reservoir = 3 }]
stage = [{ name = "rest", type = "steady" }, { name = "tensor", type = "permeability" }]
probe.along = { from = [0, 1], to = [6, 1], points = 7, fracture = "bed" }
probe.middle = { at = [4, 1], fracture = "bed" }
probe.top = { at = [4, 4] }
"""
# Cold brine runs into warm ground.
BRINE = f"""
model = {{ space = "plane_strain", physics = ["flow", "heat", "solute"] }}
cover = {{ size = 0.5 }}
region = [{{ name = "bed", material = "clay", box = [[0, 0], [4, 1]] }}]
condition = [{{ on = "left", head = 3, temperature = 5, concentration = 30 }}, {{ on = "right", head = 2 }}]
stage = [{{ name = "rest", type = "steady" }}, {{ name = "run", type = "transient", duration = "9 d", step = "3 d" }}]
probe.middle = {{ at = [2, 0.5] }}
{CLAY}
thermal = {{ conductivity = 2, heat_capacity = 2e6 }}
solute = {{ dispersivity = [0.3, 0.1] }}
"""


def number(text: str) -> float:
    return float(text.split()[0].replace("−", "-").replace(",", ""))


# A crack cuts an overhang off, which then falls.
OVERHANG = """
model = { space = "plane_strain", physics = ["mechanics"] }
cover = { size = 0.25, shift = [0.37, 0.21] }
material.rock = { density = 2600, young = "20 GPa", poisson = 0.25, toughness = "0.1 MPa m^0.5" }
region = [{ name = "ledge", material = "rock", box = [[0, 0], [3, 1]] }]
joint.crack = { friction = 30 }
fracture = [{ name = "notch", joint = "crack", polyline = [[0.9, 1.1], [0.9, 0.55]], grow = true }]
condition = [{ on = "left", support = "fixed" }]
stage = [
  { name = "growth", type = "crack_growth", increment = 0.2, steps = 9 },
  { name = "fall", type = "dynamic", duration = 0.6, step = 0.01, output_every = 0.3, large_displacement = true },
]
"""


class Report(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.results = self.folder / "case.out"
        self.page = self.results / "report.html"

    def talus(self, *arguments: str, status: int = 0) -> str:
        done = subprocess.run([TALUS, *arguments], cwd=self.folder, capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def solve(self, text: str, *options: str, command: str = "run", status: int = 0) -> None:
        (self.folder / "case.toml").write_text(text, encoding="utf-8")
        self.talus(command, "case.toml", *options, status=status)

    def history(self, column: str) -> list[float]:
        with open(self.results / "history.csv", newline="", encoding="utf-8") as stream:
            return [float(row[column]) for row in csv.DictReader(stream)]

    def test_heat_and_solute_have_their_peaks_plots_and_balances(self) -> None:
        self.solve(BRINE)
        page = ask(self.page, cards="cards()", labels="texts('#histories text')", heads="texts('#balances th')",
                   totals="texts('#balances text')", slips="tryEverything()")
        self.assertEqual(page["cards"]["Highest temperature"], "5 °C")
        self.assertAlmostEqual(number(page["cards"]["Highest concentration"]), 30, delta=0.2)
        self.assertLessEqual({"Temperature (°C)", "Concentration (kg/m³)"}, set(page["labels"]))
        self.assertLessEqual({"Heat balance of stage", "Solute balance of stage"}, set(page["heads"]))
        self.assertIn("Solute inflow (kg/d per m)", page["totals"])
        self.assertFalse(page["slips"])

    def test_modes_have_their_shapes_and_motion_its_peaks(self) -> None:
        self.solve(SHAKEN)
        page = ask(self.page, cards="cards()", modes="texts('#modes option')", labels="texts('#histories text')",
                   slips="tryEverything()")
        self.assertEqual(page["modes"], [f"{mode} of stage modes, {hertz} Hz"
                                         for mode, hertz in ((1, 1.1), (2, 3.29), (3, 5.48))])
        self.assertAlmostEqual(number(page["cards"]["Displacement left by the motion"]),
                               -1000 * self.history("top.ux")[-1], delta=0.2)
        self.assertIn("Acceleration ax (m/s²)", page["labels"])
        self.assertFalse(page["slips"])

    def test_growth_and_collapse_are_played(self) -> None:
        self.solve(OVERHANG)
        slider = "all('#fields input[type=range]')[0]"
        page = ask(self.page, labels="texts('#cracks text')", books="texts('#energy .legend > span')",
                   fallen="readoutAt(all('.field')[0], 2.5, -1.2)", left="readoutAt(all('.field')[0], 2.5, 0.5)",
                   first=f"set({slider}, 0), picture('.field')", second=f"set({slider}, 1), picture('.field')",
                   title="texts('.field .figure-title')[0]", slips="tryEverything()")
        self.assertIn("Stress intensity (MPa √m)", page["labels"])
        self.assertIn("Kinetic", page["books"])
        self.assertAlmostEqual(number(page["fallen"]) / 1000, 9.81 * 0.6**2 / 2, delta=0.02)
        self.assertEqual(page["left"], "")
        self.assertNotEqual(page["first"]["checksum"], page["second"]["checksum"])
        self.assertEqual(page["title"], "Displacement: stage growth, advance 1")
        self.assertEqual(page["slips"], [])

    def test_a_bank_on_two_ranks_has_every_section(self) -> None:
        self.solve(BANK, "-n", "2")
        page = ask(self.page, sections="sections()", title="texts('h1')", cards="cards()", misfit="rows('.misfit')",
                   model="texts('#model .legend > span')", labels="texts('#histories text')",
                   dots="all('#histories .curve.dots').length", water="texts('.field .legend > span')",
                   last="picture('.field')", first="set(all('input[type=range]')[0], 0), picture('.field')",
                   pressure="readoutAt(all('.field')[1], 5, 3)", slips="tryEverything()")
        self.assertEqual(page["sections"], ["summary", "model", "fields", "histories", "profiles", "balances",
                                            "convergence", "timings", "case"])
        self.assertEqual(page["title"], [TITLE])
        self.assertEqual(page["cards"]["Reservoir level range"], "3 m")
        self.assertLessEqual({"bank", "support: fixed", "Rank 0", "Rank 1"}, set(page["model"]))
        self.assertLessEqual({"3 May", "Displacement ux (mm)", "Reservoir level (m)", "Rain (mm/d)"},
                             set(page["labels"]))
        self.assertLessEqual({"Reservoir at 5 m", "Water table"}, set(page["water"]))
        self.assertGreater(page["last"]["painted"], 0.3)
        self.assertNotEqual(page["first"]["checksum"], page["last"]["checksum"])
        self.assertAlmostEqual(number(page["pressure"]), 9.81 * (8 - 3), delta=0.5)
        self.assertEqual(page["slips"], [])

        moved = self.history("crest.ux")
        differences = [moved[1] - 0.002, (moved[2] + moved[3]) / 2 - 0.003]
        _, _, count, _, rms, _ = page["misfit"][1]
        self.assertEqual((page["dots"], count), (1, "2"))
        self.assertAlmostEqual(number(rms) / 1000 / (sum(d * d for d in differences) / 2) ** 0.5, 1, delta=0.01)

    def test_a_solid_can_be_turned_and_has_sections(self) -> None:
        self.solve(BLOCK)
        page = ask(self.page, views="texts('.field:first-of-type [aria-label=View] option')",
                   before="picture('.field')",
                   after="point('pointerdown', all('.field .plot')[0], 0.5, 0.5),"
                         "point('pointermove', all('.field .plot')[0], 0.6, 0.5),"
                         "point('pointerup', all('.field .plot')[0], 0.6, 0.5), picture('.field')",
                   head="readoutAt(all('.field')[1], 3, 1.5)", tunnel="readoutAt(all('.field')[1], 4.5, 1.5)",
                   probes="rows('#summary')", slips="tryEverything()")
        self.assertEqual(page["views"], ["Surface", "Section at y = 1.3 m", "Section at x = 2 m"])
        self.assertGreater(page["before"]["painted"], 0.2)
        self.assertNotEqual(page["before"]["checksum"], page["after"]["checksum"])
        self.assertEqual((page["head"], page["tunnel"]), ("3 m", ""))
        self.assertEqual(dict(zip(*page["probes"]))["Pore pressure (kPa)"], "19.62")
        self.assertEqual(page["slips"], [])

    def test_fractures_show_their_blocks_and_fields(self) -> None:
        self.solve(JOINTED, "-n", "2")
        page = ask(self.page, titles="texts('#fractures .figure-title')", cards="cards()", table="rows('#fractures')",
                   pressure="readoutAt(all('.fracture')[0], 4, 1)", state="readoutAt(all('.fracture')[1], 4, 1)",
                   rock="readoutAt(all('.fracture')[0], 4, 3)", slips="tryEverything()")
        self.assertEqual(page["titles"][0], "3 blocks")
        self.assertEqual(page["table"][1][:4], ["bed", "clean", "6", "0.2"])
        self.assertEqual(page["cards"]["Highest pressure in a fracture"], "19.6 kPa")
        self.assertEqual((page["pressure"], page["state"], page["rock"]), ("19.6 kPa", "Stuck", ""))
        self.assertEqual(page["slips"], [])

    def test_the_fractures_of_a_solid_have_a_view_of_their_own(self) -> None:
        self.solve("joint.clean.aperture = 1e-4\n"
                   "fracture = [{ name = 'f', joint = 'clean', disk = { center = [2, 2, 2], normal = [1, 1, 3],"
                   " radius = 1.5 } }]" + BLOCK)
        page = ask(self.page, titles="texts('#fractures .figure-title')", disk="picture('.fracture')",
                   slips="tryEverything()")
        self.assertEqual(page["titles"][:2], ["1 block", "Fractures"])
        self.assertGreater(page["disk"]["painted"], 0.01)
        self.assertEqual(page["slips"], [])

    def test_a_check_shows_the_model_and_what_will_drive_it(self) -> None:
        self.solve(BANK, command="check")
        page = ask(self.page, sections="sections()", cards="cards()", labels="texts('#histories text')",
                   model="picture('#model')", slips="tryEverything()")
        self.assertEqual(page["sections"], ["summary", "model", "histories", "timings", "case"])
        summary = json.loads((self.results / "summary.json").read_text(encoding="utf-8"))
        self.assertEqual(number(page["cards"]["Unknowns"]), summary["unknowns"])
        self.assertIn("Rain (mm/d)", page["labels"])
        self.assertGreater(page["model"]["painted"], 0.3)
        self.assertEqual(page["slips"], [])

    def test_a_failed_run_says_why_and_shows_its_results_so_far(self) -> None:
        self.solve(PUMPED, status=3)
        page = ask(self.page, sections="sections()", alerts="texts('.alert.bad')", slips="tryEverything()")
        self.assertRegex(page["alerts"][0], 'did not finish.*no convergence in stage "pump"')
        self.assertLessEqual({"fields", "histories"}, set(page["sections"]))
        self.assertEqual(page["slips"], [])

    def test_a_fine_cover_is_drawn_coarser_with_true_values(self) -> None:
        self.solve(STRIP, "-n", "2")
        page = ask(self.page, captions="texts('.field figcaption')", pressure="readoutAt(all('.field')[0], 7, 2)")
        self.assertIn("is merged in this drawing", page["captions"][0])
        self.assertAlmostEqual(number(page["pressure"]), 9.81 * (30 - 2), delta=1)

    def test_many_steps_are_thinned_and_keep_a_brief_peak(self) -> None:
        self.solve(PULSE)
        page = ask(self.page, cards="cards()", notes="texts('.note')", frames="all('input[type=range]')[0].max")
        self.assertAlmostEqual(number(page["cards"]["Highest pore pressure"]), 77, delta=1)
        self.assertEqual(page["frames"], "63")
        self.assertIn("The report holds 64 of the run’s 2500 output times.", page["notes"])
        data = json.loads((self.results / "report.json").read_text(encoding="utf-8"))
        kept = next(history["trace"]["values"] for history in data["histories"] if history["name"] == "pore_pressure")
        self.assertLessEqual(len(kept), 2000)
        self.assertAlmostEqual(max(kept) / max(self.history("top.pore_pressure")), 1, places=6)

    def test_it_prints_and_keeps_text_as_text(self) -> None:
        self.solve(BANK)
        text = self.page.read_text(encoding="utf-8")
        self.assertIn("<h1>A &amp; B &lt;/script&gt;&lt;script&gt;alert(&quot;x&quot;)", text)
        self.assertNotIn("<script>alert(", text)
        self.assertEqual(re.findall(r"https?://[^'\"\s]*", text), ["http://www.w3.org/2000/svg"])
        printed = self.folder / "report.pdf"
        load(self.page, f"--print-to-pdf={printed}")
        self.assertIn(len(re.findall(rb"/Type /Page\b", printed.read_bytes())), range(4, 12))
        self.assertIn(b"/Subtype /Image", printed.read_bytes())

    def test_it_is_written_again_from_its_folder_alone(self) -> None:
        self.solve(BANK, command="check")
        written = self.page.read_bytes()
        self.page.unlink()
        (self.folder / "case.toml").unlink()
        self.talus("report", "case.out")
        self.assertEqual(self.page.read_bytes(), written)

        data = self.results / "report.json"
        text = data.read_text(encoding="utf-8")
        for spoilt, complaint in (text.replace('"format":1', '"format":99', 1), "format 99"), (text[:-9], "damaged"):
            data.write_text(spoilt, encoding="utf-8")
            self.assertIn(complaint, self.talus("report", "case.out", status=2))
        self.assertEqual(self.page.read_bytes(), written)
        self.assertIn("no such folder", self.talus("report", "elsewhere", status=2))

    def test_it_can_be_left_out(self) -> None:
        self.solve(BLOCK)
        self.solve(BLOCK, "--set", "output.report=false")
        self.assertEqual(list(self.results.glob("report*")), [])
        self.assertIn("report = false", self.talus("report", "case.out", status=2))


if __name__ == "__main__":
    unittest.main()

"""Stopping and continuing. The reference is the same case run without interruption."""

import shutil
import signal
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

import numpy as np

from harness import at_least, at_most, check, close, holds, long, toml
from interruption import checkpoints, contents, field_times, interrupt, same_numbers, same_results, table_of

DAY = 86400.0
CASES = Path(__file__).parent / "restart_cases"
TERM, USR1, KILL = signal.SIGTERM, signal.SIGUSR1, signal.SIGKILL


@dataclass(frozen=True)
class Bank:
    """Rain on an unsaturated bank under a passing load; `coupled` adds plasticity, heat and solute."""

    coupled: bool = False
    scheme: str = "bdf2"
    adaptive: bool = False
    steps_per_day: int = 4
    checkpoint_days: float = 1.0
    checkpoint_seconds: float = 0.0  # of the wall clock, in place of the days
    recovery_days: float = 7.0
    first_rain: float = 10.0  # mm/d; has no effect on the conditions after the second day
    rain: float = 30.0
    size: float = 1.0
    shift: tuple = (0.37, 0.21)

    def only_coupled(self, text):
        return text.strip("\n") if self.coupled else ""

    @property
    def end(self):
        return (8 + self.recovery_days) * DAY

    @property
    def text(self):
        saving = (f"wall_every = {self.checkpoint_seconds}" if self.checkpoint_seconds else
                  f'every = "{self.checkpoint_days} d"')
        stepping = f'scheme = "{self.scheme}"\n{"max_step" if self.adaptive else "step"} = {DAY / self.steps_per_day}'
        rain = [[0, 0], [1, self.first_rain], [2, 15], [5, self.rain], [8, 0]]
        material = self.only_coupled("""
strength = { model = "von_mises", yield_stress = "60 kPa", hardening = "5 MPa" }
thermal = { solid_conductivity = 2.5, solid_heat_capacity = 2e6, expansion = 1e-5 }
solute = { diffusion = 1e-9, dispersivity = [0.5, 0.25], decay = 2e-7, sorption = { model = "linear", k = 1e-4 } }
""")
        weather = self.only_coupled("""
convection = { coefficient = 10, temperature = { formula = "12 + 10 * sin(t / 200000)" } }
inflow_concentration = 2
""")
        return f"""
[model]
space = "plane_strain"
physics = {toml(["mechanics", "flow"] + ["heat", "solute"] * self.coupled)}

[cover]
size = {self.size}
shift = {toml(self.shift)}

[material.silt]
dry_density = 1600
young = "20 MPa"
poisson = 0.3
porosity = 0.4
conductivity = "0.3 m/d"
retention = {{ model = "van_genuchten", alpha = 0.4, n = 2, residual = 0.1 }}
{material}

[[region]]
name = "bank"
material = "silt"
polygon = [[0, 0], [12, 0], [12, 3], [9, 3], [5, 5], [0, 5]]

[boundary.road]
polyline = [[1, 5], [3, 5]]

[series.rain]
points = {toml([[f"{day} d", f"{rate} mm/d"] for day, rate in rain])}

[series.traffic]
points = [[0, 0], ["3 d", "200 kPa"], ["6 d", "40 kPa"], ["11 d", "220 kPa"], ["14 d", 0]]

[initial]
water_table = 2
{self.only_coupled("temperature = 12")}

[[condition]]
on = "bottom"
support = "fixed"
head = 2
{self.only_coupled("temperature = 12")}

[[condition]]
on = "sides"
support = "roller"

[[condition]]
on = "ground"
rain = {{ series = "rain" }}
stages = ["storm", "recovery"]
{weather}

[[condition]]
on = "road"
load = {{ series = "traffic" }}

[[stage]]
name = "initial"
type = "steady"
reset_displacement = true

[[stage]]
name = "storm"
type = "transient"
duration = "8 d"
{stepping}
output_every = "1 d"

[[stage]]
name = "recovery"
type = "transient"
duration = "{self.recovery_days} d"
{stepping}
output_every = "1 d"

[solver]
linear = "direct"

[checkpoint]
{saving}

[output]
report = false

[probe.crest]
at = [2.1, 4.2]

[probe.toe]
at = [9.4, 2.7]

[probe.well]
from = [4, 5]
to = [4, 0]
points = 11
"""


def survives(talus, text, stops, last_ranks):
    """Stops the run at each (signal, rows since the last stop, ranks) in turn, and lets it finish on `last_ranks`."""
    whole, path, stopped_at = talus.run(text, ranks=stops[0][2]), talus.write(text), None
    for way, rows, ranks in stops:
        result = interrupt(talus, path, way, rows, ranks)
        wanted = (-9, 137) if way == KILL else (4,)
        yield holds(f"{way.name} on {ranks} rank(s): exit status {result.status}, want {wanted[-1]}",
                    result.status in wanted)
        if stopped_at is not None and result.status == 4:
            yield close("time continued from", result.summary("restart_time"), stopped_at, rel=1e-12)
        stopped_at = result.last("time") if result.status == 4 else None
        if result.status == 4:
            yield holds('summary.json says "stopped"', result.summary("status") == "stopped")
    result = talus.run(path, ranks=last_ranks, args=["--restart"])
    yield at_least("days that the last run did not repeat", result.summary("restart_time") / DAY, 0.5)
    yield holds("no warnings", result.stderr == "")
    yield from same_results(result, whole)


def stops_often(talus, case, rows, least_stops):
    """Stops the run whenever it has gained `rows`, and goes on with other ranks."""
    text = (CASES / case).read_text()
    whole, path, stages = talus.run(text, ranks=2), talus.write(text), []
    for ranks in cycle((2, 1, 1, 3)):
        result = interrupt(talus, path, USR1, rows, ranks)
        if result.status != 4:
            break
        stages.append(result.summary("stages")[-1]["name"])
    yield holds(f"the last run's exit status is {result.status}", result.summary("status") == "done")
    yield holds(f"it stopped in {', '.join(stages)}", len(stages) >= least_stops)
    yield from same_results(result, whole)


@check
def construction(talus):
    """Plastic strain, wetting, bars, placed ground and safety factors outlast stops (the uninterrupted run)."""
    yield from stops_often(talus, "construction.toml", rows=2, least_stops=2)


@long
@check
def every_step(talus):
    """A stop after each step of each type of stage leaves no trace (the uninterrupted run)."""
    yield from stops_often(talus, "construction.toml", rows=1, least_stops=4)


@check
def joints(talus):
    """Slip, broken bonds, fracture flow and adaptive steps outlast stops (the uninterrupted run)."""
    yield from stops_often(talus, "joints.toml", rows=16, least_stops=1)


@check
def solid(talus):
    """A fractured body in 3D outlasts stops (the uninterrupted run)."""
    yield from stops_often(talus, "solid.toml", rows=3, least_stops=1)


@check
def earthquake(talus):
    """Motion, envelopes and the boundaries' memory outlast stops (the uninterrupted run)."""
    yield from stops_often(talus, "earthquake.toml", rows=55, least_stops=1)


@long
@check
def terminated(talus, bank=Bank(checkpoint_days=100)):
    """SIGTERM and SIGUSR1 stop at a checkpoint, and other ranks go on with two-step BDF (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(TERM, 9, 2), (USR1, 13, 1)], 3)


@long
@check
def killed(talus, bank=Bank(checkpoint_days=0.5)):
    """After SIGKILL, other ranks go on from the last checkpoint (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(KILL, 5, 1), (KILL, 12, 2)], 1)


@long
@check
def killed_often(talus, bank=Bank(checkpoint_days=0.25, size=0.5)):
    """SIGKILL just as fields and checkpoints are being written does no harm (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(KILL, 3 + kill % 2, 1 + kill % 3) for kill in range(12)], 2)


@check
def coupled(talus, bank=Bank(coupled=True, steps_per_day=2)):
    """Plastic strain, heat and solute outlast a stop and a kill, on changing ranks (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(TERM, 7, 1), (KILL, 6, 2)], 1)


@long
@check
def wall_checkpoints(talus, bank=Bank(checkpoint_seconds=0.01, size=0.5)):
    """Checkpoints by the wall clock alone carry a run past SIGKILL (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(KILL, 25, 1)], 2)


@long
@check
def adaptive_steps(talus, bank=Bank(adaptive=True, scheme="backward_euler", steps_per_day=2, size=0.5)):
    """Stops leave no trace in adaptive steps (the uninterrupted run)."""
    yield from survives(talus, bank.text, [(TERM, 60, 1), (USR1, 100, 2), (KILL, 80, 1)], 1)


@long
@check
def wall_time(talus, bank=Bank(checkpoint_days=100, recovery_days=1e5)):
    """--wall-time stops a run that is far too long, and a shorter one goes on from there (the uninterrupted run)."""
    path = talus.write(bank.text)
    stopped = talus.run(path, args=["--wall-time", "3s"], expect=4)
    reached = stopped.last("time")
    shorter = replace(bank, recovery_days=max(np.ceil(reached / DAY) - 8, 0) + 2)
    path.write_text(shorter.text)
    result = talus.run(path, ranks=2, args=["--restart"])
    yield close("time continued from", result.summary("restart_time"), reached, rel=1e-12)
    yield from same_results(result, talus.run(shorter.text))


@check
def damaged_checkpoint(talus, bank=Bank(steps_per_day=1, checkpoint_days=4)):
    """When the newest checkpoint and fields.h5 are damaged, the run goes on from the one before (the whole run)."""
    whole, path = talus.run(bank.text), talus.write(bank.text)
    shutil.copytree(whole.folder, path.parent / "out")
    newest = path.parent / "out" / "checkpoints" / checkpoints(whole)[-1].name
    yield at_least("checkpoints kept", len(checkpoints(whole)), 2)
    for file, content in contents(newest).items():
        file.write_bytes(content[:len(content) // 2])
    with open(path.parent / "out" / "fields.h5", "r+b") as fields:
        fields.write(bytes(512))
    # The first day's rain lies before the older checkpoint: only a run that began again would feel this change.
    path.write_text(replace(bank, first_rain=40).text)
    result = talus.run(path, ranks=2, args=["--restart"])
    yield holds("a warning names the damaged checkpoint", newest.name in result.stderr)
    yield close("time continued from", result.summary("restart_time"), 12 * DAY, rel=1e-12)
    yield from same_results(result, whole)


@check
def another_model(talus, bank=Bank(steps_per_day=1)):
    """A restart on another model is refused, says what differs, and harms nothing."""
    path = talus.write(bank.text)
    first = talus.run(path)
    before = contents(first.folder)
    for change, words in (("cover.size=0.9", "cover.size"), ("cover.shift=[0.36, 0.22]", "cover.shift"),
                          ("material.silt.young=3e7", "material.silt.young"),
                          ('stage.storm.duration="9 d"', '"storm" ended at time 8 d'),
                          ('stage.recovery.duration="1 d"', '"recovery" has reached')):
        result = talus.run(path, args=["--restart", "--set", change], expect=2)
        yield holds(f"{change}: one message says {words}", words in result.stderr and result.stderr.count("\n") == 1)
        yield holds(f"{change}: the folder is untouched", contents(first.folder) == before)
    dated = talus.write(bank.text)
    talus.run(dated, args=["--set", "model.start=2020-01-01"])
    result = talus.run(dated, args=["--restart", "--set", "model.start=2020-01-02"], expect=2)
    yield holds("another date is named", "model.start was 2020-01-01" in result.stderr)
    talus.run(path, args=["--restart"])
    after = contents(first.folder)
    yield holds("restarting the finished run changes only its summary",
                [file.name for file in after if after[file] != before.get(file)] == ["summary.json"])


@check
def longer_duration(talus, bank=Bank(steps_per_day=1, checkpoint_days=100), days=3.0):
    """A finished run goes on when a stage is made longer, also before its last (the longer case, run at once)."""
    short = replace(bank, recovery_days=days)
    end = "".join(f'[[stage]]\nname = "{name}"\ntype = "steady"\n' for name in ("drained", "still"))
    whole, path = talus.run(bank.text + end, ranks=2), talus.write(short.text + end)
    talus.run(path, ranks=2)
    # Only a run that began again would feel the change in the first day's rain.
    path.write_text(replace(bank, first_rain=40).text + end)
    result = talus.run(path, args=["--restart"])
    yield close("time continued from", result.summary("restart_time"), short.end, rel=1e-12)
    yield from same_results(result, whole)


@check
def format_1(talus):
    """A checkpoint of format 1 still opens, and leads to the results of today's uninterrupted run."""
    text = (CASES / "format_1" / "case.toml").read_text().replace('duration = "3 h"', 'duration = "6 h"')
    whole, path = talus.run(text), talus.write(text)
    shutil.copytree(CASES / "format_1" / "checkpoints", path.parent / "out" / "checkpoints")
    result = talus.run(path, args=["--restart"])
    yield close("time continued from", result.summary("restart_time"), 3 * 3600, rel=1e-12)
    yield holds("a warning says that the earlier results are missing", "missing in history.csv" in result.stderr)
    (stages, ours), (_, theirs) = table_of(result.folder / "history.csv"), table_of(whole.folder / "history.csv")
    yield holds(f"{len(stages)} rows, want 3", len(stages) == 3)
    yield same_numbers("history.csv", ours, {name: values[-3:] for name, values in theirs.items()})
    yield close("water taken in", result.stage("flood", "balance.water.in"), whole.stage("flood", "balance.water.in"),
                rel=1e-5)


@long
@check
def flat_memory(talus, steps=100_000):
    """A run of 100,000 steps, with fields at every tenth and checkpoints, needs no more memory than one of 10,000."""
    path = talus.write((CASES / "column.toml").read_text())
    # A process inherits its parent's peak memory, so a shell stands between it and Python.
    shell = path.with_name("talus.sh")
    shell.write_text(f'#!/bin/sh\n"{talus.program}" "$@" || exit\n')
    shell.chmod(0o755)
    talus.program, peaks = shell, []
    for count in steps // 10, steps:
        result = talus.run(path, args=["--set", f'stage.seasons.duration="{count} d"'], limit=1500)
        yield holds(f"{count} rows", len(result.history("time")) == count)
        yield holds(f"{count // 10} outputs", len(field_times(result)) == count // 10)
        peaks.append(result.summary("peak_memory")[0])
    yield at_most("growth of the peak memory", peaks[1] / peaks[0], 1.05)

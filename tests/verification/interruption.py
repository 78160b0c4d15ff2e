"""Stops a run with a signal, and compares the results of one that was continued with those of an unbroken one."""

import csv
import json
import os
import re
import signal
import subprocess
import time

import numpy as np

from harness import MPI_ENVIRONMENT, Failure, Result, _signal_ranks, at_most, holds, misfit

AGREEMENT = 1e-5
# Results that share a scale, since one of them may be next to nothing.
ALIKE = ("u[xyz]", "s[xyz]{2}", "q[xyz]", "f[xyz]", "(normal|shear)_stress", "opening|slip")


def rows_in(file):
    return file.read_bytes().count(b"\n") - 1 if file.exists() else 0


def interrupt(talus, path, way, rows, ranks=1, limit=300):
    """Continues the run of `path`, and signals its ranks once history.csv has grown by `rows`."""
    folder = path.parent / "out"
    wanted = rows_in(folder / "history.csv") + rows
    line = ["mpirun", "-n", str(ranks)] * (ranks > 1) + [str(talus.program), "run", str(path), "-o", str(folder)]
    start = time.monotonic()
    with open(path.parent / "stderr.txt", "w+") as err:
        process = subprocess.Popen(line + ["--restart"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                   stderr=err, env=os.environ | MPI_ENVIRONMENT)
        try:
            while process.poll() is None and rows_in(folder / "history.csv") < wanted:
                if time.monotonic() - start > limit:
                    raise Failure(f"still running after {limit} s")
                time.sleep(0.001)
            if process.poll() is None:
                _signal_ranks(process, ranks, way)
            process.wait(limit)
        finally:
            if process.poll() is None:
                _signal_ranks(process, ranks, signal.SIGKILL)
                process.kill()
        err.seek(0)
        return Result(folder, process.returncode, err.read(), time.monotonic() - start)


def checkpoints(result):
    return sorted((result.folder / "checkpoints").glob("*"))


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def field_times(result):
    return [float(time) for time in re.findall(r'<Time Value="(.*?)"', (result.folder / "fields.xdmf").read_text())]


def field_arrays(result):
    """Those of all output times in fields.h5, read where its log says that they lie."""
    arrays = {}
    for line in (result.folder / ".fields-log").read_text().splitlines():
        grid, output, _, _, _, *words = line.split()
        for name, _, rows, columns, offset in zip(*[iter(words)] * 5):
            if int(output) >= 0 or name == "points":
                values = np.fromfile(result.folder / "fields.h5", float, int(rows) * int(columns), offset=int(offset))
                # An output with a geometry of its own has its points in the order of the ranks.
                is_regrown = int(output) >= 0 and words[0] == "points"
                arrays.setdefault(f"{grid}.{name}", []).extend(np.sort(values) if is_regrown else values)
    return arrays


def table_of(file):
    with open(file, newline="", encoding="utf-8") as stream:
        header, *rows = csv.reader(stream)
    return [row[0] for row in rows], {name: [float(row[index] or "nan") for row in rows]
                                      for index, name in enumerate(header) if index > 0}


def numbers_in(tree, path=""):
    if isinstance(tree, (dict, list)):
        for key, item in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from numbers_in(item, f"{path}.{key}" if isinstance(tree, dict) else path)
    elif isinstance(tree, (int, float)):
        yield path, tree


def grouped(pairs):
    groups = {}
    for name, value in pairs:
        groups.setdefault(name, []).append(value)
    return groups


def same_numbers(label, got, want, agreement=AGREEMENT):
    """Both map names to lists of numbers. Those whose names end alike are measured on one scale."""
    if {name: len(values) for name, values in got.items()} != {name: len(values) for name, values in want.items()}:
        return holds(f"{label}: other columns or other numbers of rows", False)
    endings = {name: name.rsplit(".", 1)[-1] for name in want}
    kinds = grouped((next((kind for kind in ALIKE if re.fullmatch(kind, ending)), ending), name)
                    for name, ending in endings.items())
    misfits = {}
    for kind, names in kinds.items():
        ours, theirs = (np.concatenate([table[name] for name in names]) for table in (got, want))
        if not np.array_equal(np.isnan(ours), np.isnan(theirs)):
            return holds(f"{label}: other cells of {kind} are empty", False)
        ours, theirs = np.nan_to_num(ours), np.nan_to_num(theirs)
        misfits[kind] = misfit(ours, theirs, max(np.abs(theirs).max(), 1e-12))
    worst = max(misfits, key=misfits.get)
    return at_most(f"{label}: misfit of {worst}, the worst", misfits[worst], agreement)


def stage_figures(result):
    stages = result.summary("stages")
    kept = re.compile(r"\.(steps|rejected_steps|balance\.\w+\.(in|out|stored|runoff)|safety_factor|permeability|"
                      r"reinforcement_force.*|slices.*|surface.*|(reduction\.time))")
    return grouped((path, value) for stage in stages for path, value in numbers_in(stage) if kept.fullmatch(path))


def report_of(result):
    return json.loads((result.folder / "report.json").read_text())


def unpacked(packed):
    alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    digits = packed["digits"]
    if digits == 0:
        return [packed["low"]] * packed["count"]
    letters = [alphabet.index(letter) for letter in packed["codes"]]
    codes = np.reshape(letters, (-1, digits)) @ 64**np.arange(digits)[::-1]
    low, high, gap = packed["low"] or 0, packed["high"] or 0, 64**digits - 1
    return list(np.where(codes == gap, np.nan, low + (high - low) * codes / (gap - 1)))


def same_reports(got, want):
    def drawn(report):
        parts = [part for frame in report["frames"] for part in (frame, frame["fractures"], *frame["profiles"])]
        return grouped((name, value) for part in parts for name, packed in part["fields"].items()
                       for value in unpacked(packed))

    def plotted(report):
        return {f"{line['owner']}.{line['name']}": line["trace"]["values"] for line in report["histories"]
                if line["kind"] != "solver"}

    ours, theirs = report_of(got), report_of(want)
    # The report rounds to one part in 4094 of a field's range.
    yield same_numbers("the report's fields", drawn(ours), drawn(theirs), 1e-3)
    yield same_numbers("the report's histories", plotted(ours), plotted(theirs))
    yield holds("the report has the same mechanisms",
                [shown["time"] for shown in ours["mechanisms"]] == [shown["time"] for shown in theirs["mechanisms"]])


def same_results(got, want):
    """No row is lost or doubled, and the numbers agree. Both runs must have begun on equally many ranks."""
    for file in sorted(want.folder.rglob("*.csv")):
        name = file.relative_to(want.folder)
        (our_stages, ours), (their_stages, theirs) = table_of(got.folder / name), table_of(file)
        yield holds(f"{name}: {len(our_stages)} rows, want the same {len(their_stages)}", our_stages == their_stages)
        yield same_numbers(name, ours, theirs)
    yield same_numbers("fields.xdmf", {"time": field_times(got)}, {"time": field_times(want)})
    yield same_numbers("fields.h5", field_arrays(got), field_arrays(want))
    yield same_numbers("summary.json", stage_figures(got), stage_figures(want), 10 * AGREEMENT)
    if (want.folder / "report.json").exists():
        yield from same_reports(got, want)

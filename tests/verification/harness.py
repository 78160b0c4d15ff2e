"""Runs the talus command on generated cases and compares its results with independent references."""

import csv
import json
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


def long(function):
    """Marks a check that only `make verify` runs."""
    function.is_long = True
    return function


def check(function):
    """Marks a generator that takes a Talus and yields Findings."""
    function.is_check = True
    return function


class Failure(Exception):
    """The product did not run, or did not write what the interface promises."""


@dataclass
class Finding:
    holds: bool
    text: str
    share: float = 0.0  # of its allowance that the figure uses


def holds(label, condition):
    return Finding(bool(condition), label)


def close(label, got, want, rel=0.0, abs=0.0):
    allowed = max(rel * np.abs(want), abs)
    return Finding(bool(np.abs(got - want) <= allowed), f"{label}: {got:.6g}, want {want:.6g} +- {allowed:.2g}",
                   float(np.abs(got - want) / allowed) if allowed else 0.0)


def at_most(label, got, limit):
    return Finding(bool(got <= limit), f"{label}: {got:.4g}, want at most {limit:.4g}", float(got / limit))


def at_least(label, got, limit):
    share = limit / got if min(got, limit) > 0 else got / limit
    return Finding(bool(got >= limit), f"{label}: {got:.4g}, want at least {limit:.4g}", float(share))


def misfit(got, want, scale=None):
    """Largest difference, over `scale` (default: the reference's largest size)."""
    want = np.asarray(want, float)
    return float(np.max(np.abs(np.asarray(got, float) - want)) / (scale or np.max(np.abs(want))))


def rms_misfit(got, want, scale=None):
    """Root-mean-square difference, over `scale` (default: the reference's root mean square)."""
    want = np.asarray(want, float)
    return float(np.sqrt(np.mean((np.asarray(got, float) - want) ** 2)) / (scale or np.sqrt(np.mean(want**2))))


def toml(value):
    """A number, string, list, array or dict as an inline TOML value."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, (list, tuple, np.ndarray)):
        return "[" + ", ".join(toml(item) for item in value) + "]"
    if isinstance(value, (str, bool)):
        return json.dumps(value)
    return str(int(value)) if isinstance(value, (int, np.integer)) else repr(float(value))


def _follow(tree, path):
    try:
        for key in path.split("."):
            tree = tree[key]
    except (KeyError, TypeError):
        raise Failure(f"summary.json has no {path}") from None
    return tree


class Result:
    """One finished run: `status`, `stderr`, `seconds`, and the files in `folder`."""

    def __init__(self, folder, status, stderr, seconds):
        self.folder, self.status, self.stderr, self.seconds = folder, status, stderr, seconds

    def _rows(self, file, stage=None):
        if not (self.folder / file).exists():
            raise Failure(f"{file} was not written")
        with open(self.folder / file, newline="", encoding="utf-8") as stream:
            rows = [row for row in csv.DictReader(stream) if stage in (None, row.get("stage"))]
        if not rows:
            raise Failure(f"{file} has no rows" + (f" for stage {stage}" if stage else ""))
        return rows

    @staticmethod
    def _numbers(rows, column):
        if column not in rows[0]:
            raise Failure(f"no column {column} among {', '.join(list(rows[0])[:12])}, ...")
        return np.array([float(row[column] or "nan") for row in rows])

    def table(self, file, column):
        """A column of any CSV file among the results."""
        return self._numbers(self._rows(file), column)

    def history(self, column, stage=None):
        return self._numbers(self._rows("history.csv", stage), column)

    def last(self, column, stage=None):
        return float(self.history(column, stage)[-1])

    def line(self, probe, column, stage=None, time=None):
        """A line probe's column at `time` (default: the last output) of `stage` (default: the last there)."""
        rows = self._rows(f"lines/{probe}.csv", stage)
        time = float(rows[-1]["time"]) if time is None else time
        rows = [row for row in rows if np.isclose(float(row["time"]), time, rtol=1e-6, atol=0)]
        if not rows:
            raise Failure(f"lines/{probe}.csv has no output at {time:g} s")
        return self._numbers([row for row in rows if row["stage"] == rows[-1]["stage"]], column)

    def summary(self, path, file="summary.json"):
        if not (self.folder / file).exists():
            raise Failure(f"{file} was not written")
        return _follow(json.loads((self.folder / file).read_text()), path)

    def stage(self, name, path):
        stages = [stage for stage in self.summary("stages") if stage["name"] == name]
        if not stages:
            raise Failure(f"summary.json has no stage {name}")
        return _follow(stages[-1], path)


class Talus:
    """The product under test, with a scratch folder."""

    def __init__(self, program, folder):
        self.program, self.folder, self.count = program, Path(folder), 0

    def write(self, case, files=None):
        """Writes a case (text or bytes) and the files beside it (text, bytes, or a Path to copy)."""
        self.count += 1
        folder = self.folder / f"{self.count:02}"
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in {"case.toml": case, **(files or {})}.items():
            content = content.read_bytes() if isinstance(content, Path) else content
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / "case.toml"

    def run(self, case, files=None, *, ranks=1, command="run", args=(), expect=0, limit=300):
        """Runs `case`: its text, or a path from write(), whose results folder is then used again.

        expect: the exit status wanted, or None for any.
        """
        path = case if isinstance(case, Path) else self.write(case, files)
        output = path.parent / "out"
        line = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        line += [str(self.program), command, str(path), "-o", str(output), *args]
        start = time.monotonic()
        with open(path.parent / "stdout.txt", "wb") as out, open(path.parent / "stderr.txt", "wb") as err:
            process = subprocess.Popen(line, stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                       env=os.environ | MPI_ENVIRONMENT, start_new_session=True)
            try:
                if not _ends_within(process, limit):
                    raise Failure(f"still running after {limit} s")
            finally:
                if process.poll() is None:
                    _signal_ranks(process, ranks, signal.SIGKILL)
                    process.kill()
                    process.wait()
        stderr = (path.parent / "stderr.txt").read_text(errors="replace")
        if expect is not None and process.returncode != expect:
            raise Failure(f"exit status {process.returncode}, want {expect}: {' '.join(stderr.split())[-300:]}")
        return Result(output, process.returncode, stderr, time.monotonic() - start)


def _ends_within(process, seconds):
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def _signal_ranks(process, ranks, number):
    listing = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True).stdout
    for pid in map(int, listing.split()) if ranks > 1 else [process.pid]:
        try:
            os.kill(pid, number)
        except ProcessLookupError:
            pass

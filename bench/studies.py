"""What a study's sample costs beyond its own solve, and how many more samples two ranks give."""

import argparse
import json
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from run import ROOT, print_head, print_row

REPEATS = 2


@dataclass
class Sampled:
    """Its key hardly varies, so that each sample is the same work as the case itself."""

    name: str
    case: str
    key: str
    value: float
    samples: int
    settings: tuple[str, ...] = ()

    def study(self, samples: int) -> str:
        return (f'study={{ type = "monte_carlo", samples = {samples}, output = [{{ name = "n", figure = "steps" }}], '
                f'parameter = [{{ key = "{self.key}", distribution = "normal", mean = {self.value}, '
                f'deviation = {1e-9 * self.value} }}] }}')


CASES = [
    Sampled("consolidation", "input/back_analysis/back_analysis.toml", "material.clay.young", 8e6, 100),
    Sampled("seepage and slices", "input/tailings_dam/tailings_dam.toml", "material.fine_sand.porosity", 0.42, 160),
    Sampled("footing in 3D", "bench/footing.toml", "material.clay.poisson", 0.3, 24,
            ("cover.size=1", "cover.shift=[0.37, 0.26, 0.48]", "stage.loading.duration=3e5")),
]


@dataclass
class Cost:
    cpu: float
    wall: float
    # Of a study: the time of its runs over that of their stages.
    own_ratio: float


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def least_cost(talus: Path, command: str, case: Sampled, samples: int = 1, ranks: int = 1) -> Cost:
    settings = (*case.settings, case.study(samples), "output.fields=false", "output.report=false")
    costs = []
    for _ in range(REPEATS):
        with tempfile.TemporaryDirectory() as folder:
            cpu, start = cpu_of_children(), time.monotonic()
            subprocess.run([str(talus), command, str(ROOT / case.case), "-n", str(ranks), "-o", folder,
                            *(word for setting in settings for word in ("--set", setting))],
                           check=True, stdout=subprocess.DEVNULL)
            cost = Cost(cpu_of_children() - cpu, time.monotonic() - start, 0)
            if command == "study":
                seconds = json.loads(Path(folder, "study.json").read_text())["seconds"]
                cost.own_ratio = seconds["runs"] / seconds["stages"]
            costs.append(cost)
    return min(costs, key=lambda cost: cost.wall)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talus", type=Path)
    parser.add_argument("--one-rank", action="store_true", help="leave out the comparison that needs two idle cores")
    options = parser.parse_args()
    print_head(["case", "samples", "`talus run` (CPU s)", "a sample (CPU s)", "a sample over its stages",
                "samples a second, 1 rank", "2 ranks", "gain"])
    for case in CASES:
        run = least_cost(options.talus, "run", case)
        one, many = (least_cost(options.talus, "study", case, samples) for samples in (1, case.samples))
        cells = [case.name, str(case.samples), f"{run.cpu:.3f}", f"{(many.cpu - one.cpu) / (case.samples - 1):.3f}",
                 f"{many.own_ratio:.3f}", f"{case.samples / many.wall:.2f}"]
        if options.one_rank:
            print_row([*cells, "", ""])
            continue
        shared = least_cost(options.talus, "study", case, case.samples, ranks=2)
        print_row([*cells, f"{case.samples / shared.wall:.2f}", f"{many.wall / shared.wall:.2f}"])


if __name__ == "__main__":
    main()

"""Dry ground, cloudbursts and fast drawdown converge with the default settings, and lose no water."""

from cover import model, region, regions, table
from harness import at_most, check, close, long

HOUR, DAY = 3600.0, 86400.0
SOILS = {
    "sand": (8e-5, {"model": "van_genuchten", "alpha": 14.5, "n": 2.68, "residual": 0.1}),
    "loam": (3e-6, {"model": "van_genuchten", "alpha": 3.6, "n": 1.56, "residual": 0.18}),
    "clay": (5e-7, {"model": "van_genuchten", "alpha": 0.8, "n": 1.09, "residual": 0.18}),
    "gardner": (1e-5, {"model": "gardner", "alpha": 3.0}),
    "brooks_corey": (2e-5, {"model": "brooks_corey", "air_entry": 1500, "index": 0.6, "residual": 0.05}),
    "rational": (3e-6, {"model": "rational", "saturation": [1, 7.5e-5, 1.45], "conductivity": [500, 0.026, 1.5]}),
    "fredlund_xing": (1e-6, {"model": "fredlund_xing", "a": 1e4, "b": 2, "c": 1, "residual_suction": 1e6}),
}
SECTION = [[0, 0], [30, 0], [30, 3], [22, 3.4], [8, 11], [0, 12]]
BASE = [[0, 0], [30, 0], [30, 1.3], [15, 3.1], [0, 8.2]]


def bank(upper, lower, dimension=2, physics=("flow",)):
    def shape(polygon):
        return {"polygon": polygon} if dimension == 2 else {"extrude": {"polygon": polygon, "y": [0, 4]}}

    text = model("plane_strain" if dimension == 2 else "3d", physics, 0.7 if dimension == 2 else 1.5,
                 (0.37, 0.21, 0.43)[:dimension], gravity=9.81) + table("[output]", fields=False, report=False)
    for name, soil in ("upper", upper), ("lower", lower):
        text += table(f"[material.{name}]", dry_density=1600, young=3e7, poisson=0.3, porosity=0.4,
                      conductivity=SOILS[soil][0], retention=SOILS[soil][1])
    return (text + regions([region("cover", "upper", **shape(SECTION)), region("base", "lower", **shape(BASE))])
            + table("[[condition]]", on="bottom", support="fixed")
            + table("[[condition]]", on="sides", support="roller"))


def converged(label, result):
    yield at_most(f"{label}: water balance error", result.stage("event", "balance.water.error"), 1e-5)
    tried = result.stage("event", "steps") + result.stage("event", "rejected_steps")
    yield at_most(f"{label}: steps tried", tried, 600)


def cloudburst(talus, upper, lower, dimension=2, **options):
    result = talus.run(
        bank(upper, lower, dimension, **options) + table("[initial]", pore_pressure=-1e6)
        + table("[series.storm]", points=[[0, 0.1 / HOUR], [2 * HOUR, 0]], interpolation="step")
        + table("[[condition]]", on="ground", rain={"series": "storm"})
        + table("[[stage]]", name="event", type="transient", duration=DAY))
    label = f"{upper} over {lower}"
    yield from converged(label, result)
    fallen = result.stage("event", "balance.water.in") + result.stage("event", "balance.water.runoff")
    yield close(f"{label}: intake plus runoff", fallen, 0.2 * 30 * (1 if dimension == 2 else 4), rel=1e-4)


def drawdown(talus, upper, lower, dimension=2, **options):
    result = talus.run(
        bank(upper, lower, dimension, **options) + table("[series.level]", points=[[0, 10], [HOUR, 3.6]])
        + table("[[condition]]", on="ground", reservoir={"series": "level"}, rain="1 mm/d")
        + table("[[stage]]", name="full", type="steady")
        + table("[[stage]]", name="event", type="transient", duration=10 * DAY))
    yield at_most(f"{upper} over {lower}: steady balance error", result.stage("full", "balance.water.error"), 1e-5)
    yield from converged(f"{upper} over {lower}", result)


@check
def cloudburst_on_dry_ground(talus):
    """200 mm in two hours on layered ground at 1 MPa of suction (conservation of water)."""
    for upper, lower in ("sand", "clay"), ("loam", "sand"), ("gardner", "brooks_corey"):
        yield from cloudburst(talus, upper, lower)


@check
def fast_drawdown(talus):
    """A reservoir falls by 6.4 m in an hour (conservation of water)."""
    for upper, lower in ("sand", "clay"), ("clay", "sand"), ("rational", "fredlund_xing"):
        yield from drawdown(talus, upper, lower)


@long
@check
def every_law(talus):
    """Both events for each retention law, coupled in 2D and as flow alone in 3D (conservation of water)."""
    names = list(SOILS)
    for upper, lower in zip(names, names[2:] + names[:2]):
        for event in cloudburst, drawdown:
            yield from event(talus, upper, lower, physics=("mechanics", "flow"))
            yield from event(talus, upper, lower, 3)

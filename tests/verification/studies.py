"""`talus study` on small models whose responses are known exactly. Statistical bounds are four standard errors wide."""

import itertools

import numpy as np
from scipy import optimize, stats
from scipy.integrate import simpson

from consolidation import terzaghi_series
from cover import model, region, regions, table
from harness import at_least, at_most, check, close, holds, long, misfit
from stages import CONFINED, SHIFT, clay, condition, stage

HEIGHT, DAY = 4.0, 86400.0
YOUNG, POISSON, CONDUCTIVITY = "material.clay.young", "material.clay.poisson", "material.clay.conductivity"
COHESION, FRICTION = "material.clay.strength.cohesion", "material.clay.strength.friction"
LOAD, HEAD = "condition.fill.load", "condition.inlet.head"


def oedometric(young, poisson=0.3):
    return young * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson))


def study(kind, *parameters, **keys):
    return table("[study]", type=kind, **keys) + "".join(table("[[study.parameter]]", **own) for own in parameters)


def output(name, **keys):
    return table("[[study.output]]", name=name, **keys)


def lognormal(key, mean, deviation, **keys):
    return {"key": key, "distribution": "lognormal", "mean": mean, "deviation": deviation, **keys}


def uniform(key, *bounds):
    return {"key": key, "distribution": "uniform", "range": bounds}


def logarithm(mean, deviation):
    """The mean and the deviation of a lognormal variable's logarithm."""
    spread = np.sqrt(np.log1p((deviation / mean) ** 2))
    return np.log(mean) - spread**2 / 2, spread


def columns(result, *names):
    return np.array([result.table("study.csv", name) for name in names])


def figure(result, path):
    return result.summary(path, "study.json")


def column(physics, size=1.5, dimension=2, **material):
    plan = [1.0] * (dimension - 1)
    return (model("plane_strain" if dimension == 2 else "3d", physics, size, SHIFT[:dimension]) + clay(**material)
            + regions([region("body", "clay", box=[[0] * dimension, [*plan, HEIGHT]])])
            + table("[probe.surface]", at=[*np.divide(plan, 2), HEIGHT]))


def settling(load=1e5, **stage_keys):
    """Its top moves by -load * HEIGHT / the oedometric modulus."""
    return column(["mechanics"]) + CONFINED + condition("top", name="fill", load=load) + stage("loading", **stage_keys)


def seeping(size=1.5, dimension=2):
    """Its discharge is conductivity * head / HEIGHT."""
    return (column(["flow"], size, dimension) + condition("top", head=0) + condition("bottom", name="inlet", head=2.0)
            + stage("seepage") + output("discharge", history="bottom.inflow"))


def block(strength, load, confining=0.0):
    """Under uniform stress."""
    return (column(["mechanics"], strength=strength) + condition(["left", "bottom"], support="roller")
            + condition("right", load=confining) + condition("top", load=load))


@check
def sweep(talus, moduli=(5, 12), heights=(4.0, 6.5)):
    """Scenarios and a sweep over stiffness and geometry run in order, each on the right cover (Hooke's law)."""
    boxes = [[[0, HEIGHT - height], [1, HEIGHT]] for height in heights]
    case = (settling() + output("lift", history="surface.uy") + output("steps", figure="steps")
            + study("sweep", {"key": "region.body.box", "values": boxes},
                    {"key": YOUNG, "values": [f"{value} MPa" for value in moduli]})
            + table("[[study.scenario]]", name="as built")
            + table("[[study.scenario]]", name="heavy, soft", set={f'"{LOAD}"': "0.3 MPa", POISSON: 0.1}))
    result = talus.run(case, command="study")
    rows = list(itertools.product([(1e5, 0.3), (3e5, 0.1)], heights, moduli))
    young, lift, steps = columns(result, YOUNG, "lift", "steps")
    yield holds("the last parameter varies fastest, and is in SI", list(young) == [1e6 * row[2] for row in rows])
    yield at_most("misfit", misfit(lift, [-load * height / oedometric(1e6 * modulus, poisson)
                                          for (load, poisson), height, modulus in rows]), 1e-8)
    yield holds("a figure of the stage", np.all(steps == 1))
    yield close("covers built after the first", figure(result, "covers_rebuilt"), 3)


@check
def first_passage(talus, young=(1e7, 3e6), limit=0.04, samples=150):
    """The probability of failure grows with a rising load as the lognormal law says (McKay et al. 1979)."""
    case = (settling({"series": "ramp"}, kind="transient", duration=10, step=5)
            + table("[series.ramp]", points=[[0, 0], [10, 1.5e5]]) + output("lift", history="surface.uy", take="min")
            + study("latin_hypercube", lognormal(YOUNG, *young), samples=samples,
                    failure={"output": "lift", "below": -limit}))
    result = talus.run(case, command="study", ranks=2)
    moduli, failure_times = columns(result, YOUNG, "failure_time")
    passages = limit * oedometric(moduli) / (1.5e4 * HEIGHT)
    # Before its first step, the run has nothing to interpolate from.
    want = np.where(passages < 10, np.maximum(passages, 5), np.nan)
    yield holds("each run's time of failure", np.allclose(failure_times, want, 1e-8, equal_nan=True))
    times, shares = (np.array(figure(result, f"first_passage.{name}"))[100:] for name in ("time", "probability"))
    exact = stats.norm.cdf(np.log(1.5e4 * times * HEIGHT / (limit * oedometric(1))), *logarithm(*young))
    yield at_most("the curve, in strata", samples * misfit(shares, exact, 1), 1)
    yield close("its end", shares[-1], figure(result, "failure_probability"), abs=1e-12)
    interval = stats.binomtest(figure(result, "failures"), samples).proportion_ci()
    yield at_most("confidence interval", misfit(figure(result, "failure_interval"), interval), 1e-8)


@long
@check
def shaken_column(talus, frequency=2.0, pulse=(1.0, 3.0), limit=0.022, samples=24):
    """A column's top first passes a limit under a sudden base acceleration (d'Alembert's solution)."""
    speed = 4 * HEIGHT * frequency
    case = (column(["mechanics"], [1, 0.2], young=2000 * speed**2, poisson=0) + CONFINED
            + table("[series.pulse]", points=[[0, 1]])
            + stage("quake", "dynamic", duration=0.3, step=0.002, shaking={"y": {"series": "pulse", "scale": 1}})
            + output("swing", history="surface.uy", take="peak")
            + study("latin_hypercube", uniform("stage.quake.shaking.y.scale", *pulse), samples=samples,
                    failure={"output": "swing", "above": limit}))
    result = talus.run(case, command="study")
    size, swing, time = columns(result, "stage.quake.shaking.y.scale", "swing", "failure_time")
    crossing = HEIGHT / speed
    yield at_most("peaks", misfit(swing, size * crossing**2), 0.01)
    failed = size * crossing**2 > 1.05 * limit
    needed = limit / (size[failed] * crossing**2)
    want = crossing * np.where(needed < 0.5, np.sqrt(2 * needed), 2 - np.sqrt(2 * (1 - needed)))
    yield at_least("runs that fail", np.sum(failed), samples / 2)
    yield at_most("their times of failure", misfit(time[failed], want), 0.02)


@check
def form(talus, young=(1e7, 3e6), load=(1e5, 3e4), limits=(0.1, 0.02)):
    """The nearest point of a curved limit, with the medians safe and with them failed (Hasofer and Lind 1974)."""
    scores = np.linspace(-8, 8, 160001)
    moduli = np.exp(np.polyval(logarithm(*young)[::-1], scores))
    for limit in limits:
        loads = limit * oedometric(moduli) / HEIGHT
        distances = np.hypot(scores, (loads - load[0]) / load[1])
        result = talus.run(
            settling() + output("lift", history="surface.uy")
            + study("form", lognormal(YOUNG, *young), lognormal(LOAD, *load) | {"distribution": "normal"},
                    failure={"output": "lift", "below": -limit}), command="study")
        yield close(f"{limit} m: index", figure(result, "reliability_index"),
                    np.copysign(distances.min(), loads[len(loads) // 2] - load[0]), abs=0.002)
        yield close(f"{limit} m: design load", figure(result, "design_point")[LOAD], loads[distances.argmin()],
                    rel=0.01)


@long
@check
def sensitivities(talus, conductivity=(1e-6, 9e-6), head=(-2.0, 4.0)):
    """Darcy's discharge is a product: two parameters interact, and a third does nothing (Sobol' 2001; Morris 1991)."""
    keys = CONDUCTIVITY, HEAD, "material.clay.porosity"
    parameters = [uniform(key, *bounds) for key, bounds in zip(keys, (conductivity, head, (0.2, 0.4)))]
    result = talus.run(seeping() + study("sobol", *parameters, samples=512), command="study")
    alone = np.array([np.ptp(bounds) ** 2 / 12 / np.mean(bounds) ** 2 for bounds in (conductivity, head)] + [0])
    variance = np.prod(1 + alone) - 1
    for name, wanted in ("first_order", alone), ("total", alone * (1 + variance) / (1 + alone)):
        for key, want in zip(keys, wanted / variance):
            yield close(f"{name} index of {key}", figure(result, f"outputs.discharge.{name}")[key], want, abs=0.03)
    result = talus.run(seeping() + study("morris", *parameters, samples=100), command="study")
    effects = np.linspace(*conductivity, 4) * np.ptp(head) / HEIGHT
    found = figure(result, "outputs.discharge.mean_absolute_effect")
    yield close("Morris's effect of the head", found[HEAD], effects.mean(), abs=4 * effects.std() / 10)
    yield at_most("and of the porosity", found[keys[2]], 1e-8 * effects.mean())


@check
def interval(talus, cohesion=(15e3, 45e3), friction=(26.0, 38.0), confining=1e5, loads=(2.7e5, 5e5)):
    """The interval index of a safety factor, for a safe and a failed centre (Mohr's circle)."""
    for load in loads:
        def factor(scale):
            c, angle = (np.mean(bounds) - scale * np.ptp(bounds) / 2 for bounds in (cohesion, friction))
            slope = np.tan(np.radians(angle))
            return 2 * np.sqrt((c + load * slope) * (c + confining * slope)) / (load - confining)

        result = talus.run(
            block({"model": "mohr_coulomb", "cohesion": 3e4, "friction": 30}, load, confining)
            + stage("safety", "safety", tolerance=0.002) + output("factor", figure="safety_factor")
            + study("interval", {"key": COHESION, "range": cohesion}, {"key": FRICTION, "range": friction},
                    failure={"output": "factor", "below": 1}), command="study")
        yield close(f"{load:g} Pa: index", figure(result, "interval_index"),
                    optimize.brentq(lambda scale: factor(scale) - 1, -3, 2), abs=0.01)
        yield close(f"{load:g} Pa: least factor", figure(result, "outputs.factor.min"), factor(1), abs=0.004)


@long
@check
def calibration(talus, young=6e6, conductivity=2e-9, load=8e4, errors=(1e-3, 500)):
    """Back analysis of a noisy record with gaps and late rows (least squares on the series of Terzaghi 1925)."""
    days = np.array([6, 8, 11, 15, 19, 24, 30, 37, 45, 52, 60, 71, 83, 96])

    def readings(factors):
        modulus = oedometric(factors[0] * young)
        series = [terzaghi_series(np.ones(1), factors[1] * conductivity * modulus / 9810 * day * DAY / HEIGHT**2)
                  for day in days]
        return np.array([[-load * HEIGHT / modulus * degree, load * base[0]] for base, degree in series])

    record = readings([1, 1]) + errors * np.random.default_rng(3).standard_normal((len(days), 2))
    record[[3, 8], [0, 1]] = np.nan
    text = "day,plate,base\n" + "".join(f"{day},{row[0]},{row[1]}\n" for day, row in zip(days, record)) + "130,1,1\n"
    case = (column(["mechanics", "flow"], [0.7, HEIGHT / 30], young=2.5 * young, conductivity=conductivity / 4)
            + table("[fluid]", bulk_modulus=np.inf) + CONFINED + condition("top", load=load, pore_pressure=0)
            + stage("consolidation", "transient", duration="100 d", step="1 d", scheme="bdf2")
            + table("[probe.base]", at=[0.5, 0])
            + study("calibration", {"key": YOUNG, "range": [1e6, 5e7]}, {"key": CONDUCTIVITY, "range": [4e-11, 6e-8]}))
    for name, history, error in zip(("plate", "base"), ("surface.uy", "base.pore_pressure"), errors):
        case += (table(f"[series.{name}]", file="record.csv", column=name, time_unit="d")
                 + table("[[study.observation]]", history=history, series=name, deviation=error))
    result = talus.run(case, {"record.csv": text}, command="study", ranks=2)
    best = optimize.least_squares(lambda x: ((readings(x) - record) / errors)[np.isfinite(record)], [1, 1])
    deviations = np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac)))
    for key, unit, value, deviation in zip((YOUNG, CONDUCTIVITY), (young, conductivity), best.x, deviations):
        yield close(f"best {key}", figure(result, "best")[key], unit * value, rel=0.005)
        yield close("its standard error", figure(result, "standard_error")[key], unit * deviation, rel=0.02)
    yield close("observations", figure(result, "observations"), len(best.fun))


@check
def random_layers(talus, mean=1e-6, deviation=6e-7, length=1.2):
    """Flow crosses random layers by their harmonic mean, and the field is one in 2D, in 3D and on two ranks."""
    heights = np.linspace(0, HEIGHT, 25)

    def run(size, dimension, ranks):
        probes = "".join(table(f"[probe.p{index}]", at=[0.5] * (dimension - 1) + [height])
                         + output(f"p{index}", history=f"p{index}.conductivity")
                         for index, height in enumerate(heights))
        field = lognormal(CONDUCTIVITY, mean, deviation, correlation_length=[np.inf] * (dimension - 1) + [length])
        result = talus.run(seeping(size, dimension) + probes + study("monte_carlo", field, samples=3, ranks=ranks),
                           command="study", ranks=ranks)
        *values, discharge = columns(result, *(f"p{index}" for index in range(len(heights))), "discharge")
        yield at_most(f"{dimension}D on {ranks}: discharge",
                      misfit(discharge * simpson(1 / np.array(values), x=heights, axis=0), 2.0), 0.01)
        return np.array(values)

    values = yield from run(0.1, 2, 1)
    yield at_least("scatter of the field", np.log(values).std(), logarithm(mean, deviation)[1] / 3)
    yield at_most("change with the cover and the ranks", misfit((yield from run(0.13, 2, 2)), values), 1e-12)
    yield from run([0.6, 0.6, 0.1], 3, 1)


@check
def unfinished_runs(talus, load=1e5, limit=0.0158, samples=30):
    """Samples that collapse or are invalid keep their rows and count as failures (Tresca's limit; Hooke's law)."""
    result = talus.run(
        block({"model": "tresca", "cohesion": 6e4}, load) + stage("loading") + output("lift", history="surface.uy")
        + study("latin_hypercube", uniform(COHESION, 4e4, 9e4), uniform(POISSON, 0.42, 0.6), samples=samples,
                failure={"output": "lift", "below": -limit}), command="study", ranks=2)
    strength, ratio, status, lift = columns(result, COHESION, POISSON, "status", "lift")
    want = np.where(ratio >= 0.5, 2, np.where(2 * strength < load, 3, 0))
    clear, done = np.abs(2 * strength / load - 1) > 0.02, status == 0
    yield holds("status 2 if invalid, 3 for a collapse, else 0",
                np.all((status == want)[clear]) and len(set(want)) == 3)
    yield at_most("the others", misfit(-2e7 * lift[done], load * HEIGHT * (1 - ratio[done] ** 2)), 1e-3)
    yield close("unfinished", figure(result, "unfinished"), np.sum(np.isnan(lift)))
    yield close("probability", figure(result, "failure_probability"), 1 - np.mean(lift >= -limit), abs=1e-12)
    yield holds("a warning says so", "unfinished" in result.stderr)

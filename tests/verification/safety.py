"""Collapse, construction with water, and the settings of the safety analyses."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from failure import (DAY, GRIFFITHS_LANE, ROCK_CUT, SHIFT, SUPPORTS, bank, banded_cut, compressive_strength, condition,
                     coulomb, factor, model, near, oedometric, region, safety, sample, slices, soil, stage, table)
from harness import at_least, at_most, check, close, holds, long, misfit
from references import failure as reference
from references.failure import WATER, Slope, tan

EXAMPLES = Path(__file__).resolve().parents[2] / "input"
COUPLED = ["mechanics", "flow"]


@check
def collapse_is_named(talus, cohesion=20e3, friction=30, load=120e3):
    """An unconfined sample under too much load, at once and over time: the share and the time of its closed form."""
    case = sample("plane_strain", coulomb(cohesion, friction, 0), 50e6, 0.3)
    share = compressive_strength(cohesion, friction, 0) / load
    for kind, keys in (("steady", {}), ("transient", {"duration": 100, "step": 50})):
        result = talus.run(case + condition("top", load=load) + stage("push", kind, **keys), ranks=2, expect=3)
        yield holds(f"{kind}: one message with the stage, the share and the place",
                    len(re.findall(r'collapse in stage "push".* 57 % .* near \(.*region "sample"', result.stderr)) == 1)
        yield close(f"{kind}: share of the load", result.stage("push", "collapse.load_share"), share, abs=0.005)
    result = talus.run(case + table("[series.ramp]", points=[[0, 0], [100, load]])
                       + condition("top", load={"series": "ramp"}) + stage("push", "transient", duration=100, step=20),
                       expect=3)
    yield holds("under a ramp it is collapse too", "collapse" in result.stderr)
    yield close("the last time that stands", result.last("time"), 100 * share, abs=0.2)


@check
def undrained_strength(talus, cohesion=10e3, friction=25, confining=100e3):
    """A sealed sample without dilation fails at the mean effective stress that it started with (Skempton 1954)."""
    result = talus.run(
        model(0.3, SHIFT, "axisymmetric", COUPLED, gravity=0) + table("[fluid]", bulk_modulus=1e14)
        + table("[material.clay]", density=2000, young=1e7, poisson=0.3, porosity=0.4, conductivity=1e-6,
                strength=coulomb(cohesion, friction, 0))
        + region("sample", "clay", box=[[0, 0], [0.5, 1]]) + condition(["left", "bottom"], support="roller")
        + table("[initial]", stress=dict.fromkeys(["xx", "yy", "zz"], -confining)) + condition("right", load=confining)
        + condition("top", uy={"formula": "-0.03 * t / 1e5"}) + stage("shear", "transient", duration=1e5, step=1e4)
        + table("[probe.inside]", at=[0.27, 0.55]))
    sin, cos = np.sin(np.radians(friction)), np.cos(np.radians(friction))
    strength = 6 * (confining * sin + cohesion * cos) / (3 - sin)
    yield close("deviator", result.last("inside.sxx") - result.last("inside.syy"), strength, rel=1e-3)
    yield close("pore pressure", result.last("inside.pore_pressure"), strength / 3, rel=1e-3)
    yield close("share that has yielded", result.last("sample.yielded"), 1, abs=1e-9)


@check
def thin_sheet(talus, yield_stress=2e5, young=1e8):
    """A von Mises sheet that is stretched and cannot narrow ends at 2 / sqrt(3) of its yield stress."""
    strength = {"model": "von_mises", "yield_stress": yield_stress}
    result = talus.run(sample("plane_stress", strength, young, 0.3) + condition("right", support="roller")
                       + condition("top", uy=30 * yield_stress / young) + stage("pull", "steady", steps=10))
    yield close("stress along", result.last("inside.syy"), 2 * yield_stress / np.sqrt(3), rel=1e-3)
    yield close("stress across", result.last("inside.sxx"), yield_stress / np.sqrt(3), rel=2e-3)
    yield close("force", result.last("top.fy"), yield_stress / np.sqrt(3), rel=1e-3)


@check
def ground_at_rest(talus, k0=(0.5, 0.9)):
    """Level layers under `k0` and a water table do not move, and carry the weight above them."""
    for space, across in (("plane_strain", []), ("3d", [2])):
        def at(x, z, y=0):
            return [x, *[y * width for width in across], z]

        up = "z" if across else "y"
        result = talus.run(
            model(1.1, 0.3, space) + table("[initial]", water_table=8, k0={"sand": k0[0], "clay": k0[1]})
            + table("[material.sand]", dry_density=1600, porosity=0.4, young=4e7, poisson=0.3,
                    strength=coulomb(1e3, 35))
            + table("[material.clay]", density=1800, young=1e7, poisson=0.35)
            + region("upper", "sand", box=[at(0, 0), at(3, 6, 1)])
            + region("lower", "clay", box=[at(0, 0), at(3, 2.5, 1)])
            + SUPPORTS + condition("top", reservoir=8) + stage("rest", "steady")
            + table("[probe.sand]", at=at(1, 4, 0.5)) + table("[probe.clay]", at=at(1, 1, 0.5)), ranks=2)
        for probe, ratio, vertical in (("sand", k0[0], 2 * WATER), ("clay", k0[1], (3.5 + 0.8 * 1.5) * WATER)):
            yield close(f"{space}, {probe}: vertical stress", -result.last(f"{probe}.s{up}{up}"), vertical, rel=1e-6)
            yield close(f"{space}, {probe}: ratio", -result.last(f"{probe}.sxx") / vertical, ratio, rel=1e-6)
        yield at_most(f"{space}: movement", abs(result.last(f"sand.u{up}")), 1e-9)


@check
def fill_on_clay(talus, young=5e6, poisson=0.3, unit_weight=20e3):
    """Dry fill that is placed on settled clay goes first into the pore water, and then settles it (Terzaghi)."""
    case = (model(0.4, physics=COUPLED) + table("[fluid]", bulk_modulus=1e13)
            + table("[material.clay]", density=1800, young=young, poisson=poisson, porosity=0.4, conductivity=1e-8)
            + table("[material.fill]", unit_weight=unit_weight, young=1e9, poisson=0.3, porosity=0.3, conductivity=0)
            + region("clay", "clay", box=[[0, 0], [1, 4]]) + region("fill", "fill", box=[[0, 4], [1, 5.5]])
            + SUPPORTS + condition("bottom", head=4) + stage("before", "steady", reset_displacement=True)
            + stage("placed", "transient", duration=1, step=1, add=["fill"])
            + stage("settled", "transient", duration=1e8, step=5e6) + stage("dug", "steady", remove=["fill"])
            + table("[probe.clay]", at=[0.5, 3]) + table("[probe.surface]", at=[0.5, 4])
            + table("[probe.fill]", at=[0.5, 5]))
    result, load = talus.run(case, ranks=3), 1.5 * unit_weight
    yield holds("a probe in absent ground is empty", np.isnan(result.last("fill.uy", "before")))
    yield close("excess pressure", result.last("clay.pore_pressure", "placed") - WATER, load, rel=1e-3)
    for probe in ("surface", "fill"):
        yield close(f"settlement of the {probe}", -result.last(f"{probe}.uy", "settled"),
                    4 * load / oedometric(young, poisson), rel=2e-3)
    yield at_most("water balance error", result.stage("settled", "balance.water.error"), 1e-6)
    yield at_most("what is left after digging", abs(result.last("surface.uy", "dug")), 1e-8)


@check
def softening_peak(talus, cohesion=25e3, friction=30, confining=100e3, load=260e3):
    """A sample that softens has the factor of its peak strength: Mohr's circle."""
    strength = coulomb(cohesion, friction, 0, residual={"cohesion": 10e3, "friction": 25, "plastic_strain": 0.05})
    result = talus.run(sample("plane_strain", strength, 50e6, 0.4) + condition("right", load=confining)
                       + condition("top", load=load) + safety())
    ratio = (cohesion + (load + confining) / 2 * tan(friction)) / ((load - confining) / 2)
    yield close("factor", factor(result), np.sqrt(ratio**2 - tan(friction) ** 2), abs=0.01)


@check
def sand_slope(talus, slope=Slope(10, 20, 20e3, 0, 35, front=4, back=9, depth=2.5)):
    """Sand fails in its skin, as an infinite slope does; `min_depth` shows the deep slip behind that."""
    result = talus.run(model(1.0) + bank(slope) + safety("skin", 0.01) + safety("deep", 0.01, min_depth=2.5)
                       + slices("circle", "bishop", min_depth=2.5))
    yield near("factor of the skin", factor(result, "skin"), 2 * tan(slope.friction), 0.015, 0.03)
    yield at_most("its depth", result.stage("skin", "mechanism.depth"), 1.5)
    yield at_least("depth of the deep mechanism", result.stage("deep", "mechanism.depth"), 2.5)
    yield at_least("its factor over the skin's", factor(result, "deep") / factor(result, "skin"), 1.05)
    yield close("depth of the worst deep circle", result.stage("circle", "slices.depth"), 2.5, abs=0.05)


@check
def any_solver(talus, slope=Slope(10, 10, 20e3, 10e3, 35, front=4, back=9, depth=2.5)):
    """Without dilation too, the factor stays with the solver's settings and the ranks, within 200 iterations."""
    case = model(1.25) + bank(slope, dilation=0) + stage("gravity", "steady") + safety(tolerance=None)
    first = talus.run(case)
    yield at_most("Newton iterations", first.stage("safety", "newton_iterations"), 200)
    # Davis's reduced strength gives a lower bound, and associated flow an upper one.
    yield near("factor against the log spiral", factor(first), reference.log_spiral(slope), 0.1, 0.02)
    for label, keys, ranks in (("field split", {"linear": "field_split"}, 1), ("2 ranks", {}, 2),
                               ("lax tolerance", {"tolerance": 1e-4}, 1)):
        yield close(label, factor(talus.run(case + table("[solver]", **keys), ranks=ranks)), factor(first), abs=0.02)


@check
@long
def field_split_in_3d(talus, slope=replace(GRIFFITHS_LANE, back=8)):
    """A 3D strength reduction gives one factor under the field split and the factorisation."""
    case = (model(1.4, (SHIFT[0], 0, SHIFT[1]), "3d") + soil(slope) + SUPPORTS + safety()
            + region("bank", "soil", extrude={"polygon": slope.outline(), "y": [0, 1.4]}))
    direct, split = (talus.run(case + table("[solver]", linear=kind), ranks=2) for kind in ("direct", "field_split"))
    yield close("factor", factor(split), factor(direct), abs=0.005)
    yield at_most("Newton iterations", split.stage("safety", "newton_iterations"), 200)


@check
def bent_surface(talus, slope=ROCK_CUT, dip=35):
    """A polyline is moved along a weak band to its worst, which is near the plane's closed form."""
    lean = slope.run / slope.height
    start, end = np.array([2 * lean, 2]), np.array([2 * lean + 8 / tan(dip), 10])
    crooked = {"polyline": [start, (start + end) / 2 - [0, 0.1], end]}
    result = talus.run(model(1.0) + banded_cut(slope, dip, 2.0, 0.2) + slices("given", "spencer", surface=crooked)
                       + slices("bent", "spencer", surface=crooked, optimise=True))
    yield at_most("factor over the given surface's", factor(result, "bent") / factor(result, "given"), 0.999)
    yield near("factor", factor(result, "bent"), reference.wedge(slope, dip, 2.0), 0.03, 0.001)


@check
def slices_along_seepage(talus, slope=Slope(10, 15, 20e3, 15e3, 24, front=6, back=14, depth=4), level=9.0):
    """Slices follow a transient without mechanics, with a weight that follows saturation: Bishop on exact fields."""
    alpha, porosity, centre, radius = 0.3, 0.3, (3.0, 17.0), 18.0
    case = (model(0.7, physics=["flow"]) + region("bank", "soil", polygon=slope.outline())
            + table("[material.soil]", dry_density=slope.unit_weight / 9.81 - 1000 * porosity, porosity=porosity,
                    conductivity=1e-4, retention={"model": "gardner", "alpha": alpha},
                    strength=coulomb(slope.cohesion, slope.friction))
            + table("[initial]", water_table=level) + table("[series.level]", points=[[DAY, level], [1.1 * DAY, 3]])
            + condition("ground", reservoir={"series": "level"})
            + stage("fall", "transient", duration="400 d", safety_every="200 d", tolerance=0.1,
                    limit_equilibrium={"surface": {"center": centre, "radius": radius}}))

    class Drained(Slope):
        def column(self, x, y):
            def lacking(height):
                return np.maximum(height - 3, 0) + np.exp(-alpha * np.maximum(height - 3, 0)) / alpha
            weight, middle = super().column(x, y)
            return weight - porosity * WATER * (lacking(self.ground(x)) - lacking(y)), middle

    result = talus.run(case, ranks=2)
    factors = result.history("safety_factor")
    want = reference.on_circle(Drained(**vars(slope)), "bishop", centre, radius, level=3.0,
                               pressure=lambda x, y: reference.gardner_pressure(3 - y, alpha))[0]
    times = result.history("time")[~np.isnan(factors)]
    yield at_most("times of the factors", misfit(times, [200 * DAY, 400 * DAY]), 1e-9)
    yield close("factor once drained", factors[-1], want, rel=0.003)


@check
@long
def qianjiangping(talus):
    """The example's slip band yields as the published one ranks: nothing, impoundment, rain, both."""
    folder = EXAMPLES / "qianjiangping"
    case = (folder / "qianjiangping.toml").read_text().replace('safety_every = "12 d"', "")
    low, dry = ["--set", "condition.river.reservoir=90"], ["--set", "condition.storms.rain=0"]
    runs = [talus.run(case, {"synthetic_rain.csv": folder / "synthetic_rain.csv"}, args=args, ranks=2)
            for args in (low + dry, dry, low, [])]
    for column, margin in (("yielded", 0.01), ("yielding", 0.1)):
        shares = [run.history(f"slip_band.{column}").max() for run in runs]
        yield at_least(f"least rise between the schemes' greatest `{column}`, {np.round(shares, 2)}",
                       np.diff(shares).min(), margin)

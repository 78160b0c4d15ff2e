"""Plasticity, construction, strength reduction, limit equilibrium and reinforcement.

Displacement elements approach a collapse load from above, in proportion to their size. With associated flow, cut
quadratic triangles a twentieth of a slope's height give a factor up to 4 % high, the more so where their diagonals
cross the slip surface, so those bounds are lopsided. Ratios of factors on one cover, and cases whose stress is simple,
are held more tightly. Without dilation, Newton's method alone can stall far below collapse: see griffiths_lane.
"""

from dataclasses import replace

import numpy as np

from harness import Finding, at_most, check, close, holds, long, misfit, rms_misfit, toml
from references import failure as reference
from references.failure import WATER, Slope, flow_number, tan

SHIFT = (0.37, 0.21)
DAY = 86400.0
DAWSON = Slope(height=10, run=10, unit_weight=20e3, cohesion=12380, friction=20, front=3, back=9, depth=2.5)
GRIFFITHS_LANE = Slope(height=10, run=20, unit_weight=20e3, cohesion=10e3, friction=20, front=0, back=12, depth=0)
HILLSIDE = Slope(height=10, run=14, unit_weight=19e3, cohesion=10e3, friction=28, front=4, back=10, depth=3)
ROCK_CUT = Slope(height=10, run=5.75, unit_weight=24e3, cohesion=10e3, friction=30, front=3, back=12, depth=2)


def table(header, **keys):
    """A TOML table, without the keys whose value is None."""
    return f"\n{header}\n" + "".join(f"{key} = {toml(value)}\n" for key, value in keys.items() if value is not None)


def model(size, shift=SHIFT, space="plane_strain", physics=("mechanics",), **keys):
    return table("[model]", space=space, physics=physics, **keys) + table("[cover]", size=size, shift=shift)


def region(name, material, **keys):
    return table("[[region]]", name=name, material=material, **keys)


def condition(on, **keys):
    return table("[[condition]]", on=on, **keys)


def stage(name, kind, **keys):
    return table("[[stage]]", name=name, type=kind, **keys)


def safety(name="safety", tolerance=0.005, **keys):
    return stage(name, "safety", tolerance=tolerance, **keys)


def slices(name, method, **keys):
    return stage(name, "limit_equilibrium", method=method, **keys)


def coulomb(cohesion, friction, dilation=None, **keys):
    """Mohr-Coulomb strength, with associated flow unless a dilation angle is given."""
    return {"model": "mohr_coulomb", "cohesion": cohesion, "friction": friction,
            "dilation": friction if dilation is None else dilation, **keys}


SUPPORTS = condition("bottom", support="fixed") + condition("sides", support="roller")


def soil(slope, name="soil", dilation=None, young=100e6, **keys):
    return table(f"[material.{name}]", unit_weight=slope.unit_weight, young=young, poisson=0.3,
                 strength=coulomb(slope.cohesion, slope.friction, dilation), **keys)


def bank(slope, facing=1, **keys):
    """A uniform slope on its supports; with facing = -1, its mirror image."""
    outline = [[facing * x, y] for x, y in slope.outline()]
    return soil(slope, **keys) + region("bank", "soil", polygon=outline) + SUPPORTS


def factor(result, name="safety"):
    return result.stage(name, "safety_factor")


def near(label, got, want, below, above):
    """Holds if `got` is at most the fraction `below` under `want`, and at most `above` over it."""
    low, high = want * (1 - below), want * (1 + above)
    return Finding(bool(low <= got <= high), f"{label}: {got:.5g}, want {want:.5g} (from {low:.5g} to {high:.5g})",
                   float(max((1 - got / want) / below, (got / want - 1) / above)))


def oedometric(young, poisson):
    return young * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson))


# Element tests


def sample(space, strength, young, poisson, size=0.3, shift=SHIFT):
    """A weightless sample, 0.5 m wide (or in radius) and 1 m high, on rollers at its left and bottom."""
    return (model(size, shift, space, gravity=0)
            + table("[material.soil]", density=2000, young=young, poisson=poisson, strength=strength)
            + region("sample", "soil", box=[[0, 0], [0.5, 1]]) + condition(["left", "bottom"], support="roller")
            + table("[probe.inside]", at=[0.27, 0.55]) + table("[probe.rim]", at=[0.5, 0.55]))


def strain_path(talus, case, confining, strains):
    """Takes a confined sample through axial strains, one a second. Returns the result and each row's strain."""
    points = list(enumerate([0.0, *strains]))
    result = talus.run(case + table("[initial]", stress=dict.fromkeys(["xx", "yy", "zz"], -confining))
                       + table("[series.platen]", points=points) + condition("right", load=confining)
                       + condition("top", uy={"series": "platen"})
                       + stage("test", "transient", duration=len(strains), step=0.0625))
    return result, np.interp(result.history("time"), *np.transpose(points))


def element_test(talus, label, space, strength, young, poisson, confining, peak, spread):
    """Strains a sample to 3.3 times its yield strain and partly back.

    peak: the change of axial stress at yield. spread: lateral over axial plastic strain.
    """
    plane = space == "plane_strain"
    modulus, bulge = (young / (1 - poisson**2), poisson / (1 - poisson)) if plane else (young, poisson)
    result, strain = strain_path(talus, sample(space, strength, young, poisson), confining,
                                 np.array([3.3, 2.6]) * peak / modulus)
    change, plastic, total = reference.bar(strain, modulus, -abs(peak), abs(peak))
    lateral = spread * plastic - bulge * change / modulus
    equivalent = np.sqrt(2 * np.var([1, spread, 0 if plane else spread])) * total
    third = poisson * change - confining if plane else np.full_like(change, -confining)
    yield at_most(f"{label}: axial stress", misfit(result.history("inside.syy") + confining, change), 0.002)
    yield at_most(f"{label}: third stress", misfit(result.history("inside.szz"), third, abs(peak)), 0.002)
    yield at_most(f"{label}: lateral strain", misfit(result.history("rim.ux") / 0.5, lateral), 0.005)
    yield at_most(f"{label}: plastic strain", misfit(result.history("inside.plastic_strain"), equivalent), 0.005)
    yield close(f"{label}: platen force", result.last("top.fy") / (0.5 if plane else np.pi / 4),
                change[-1] - confining, abs=0.003 * abs(peak))


def compressive_strength(cohesion, friction, confining):
    """Major less minor compression at Mohr-Coulomb failure."""
    return (flow_number(friction) - 1) * confining + 2 * cohesion * np.sqrt(flow_number(friction))


@check
def biaxial(talus, young=20e6, poisson=0.3, cohesion=20e3, friction=30, dilations=(0, 12, 30), confining=100e3):
    """Plane-strain compression and unloading: Mohr-Coulomb strength and dilatancy in closed form."""
    for dilation in dilations:
        yield from element_test(talus, f"dilation {dilation}", "plane_strain", coulomb(cohesion, friction, dilation),
                                young, poisson, confining, -compressive_strength(cohesion, friction, confining),
                                -flow_number(dilation))


@check
def triaxial(talus, young=20e6, poisson=0.3, cohesion=10e3, friction=35, dilation=10, confining=150e3):
    """Triaxial compression and extension, on the two corners of Mohr-Coulomb's surface (Koiter's flow rule)."""
    test = ("axisymmetric", coulomb(cohesion, friction, dilation), young, poisson, confining)
    peak = compressive_strength(cohesion, friction, confining)
    yield from element_test(talus, "compression", *test, -peak, -flow_number(dilation) / 2)
    yield from element_test(talus, "extension", *test, peak / flow_number(friction), -0.5 / flow_number(dilation))


@check
def tension_cut_off(talus, young=20e6, poisson=0.3, cohesion=20e3, friction=30, tension=8e3, confining=10e3):
    """A pulled sample yields at its cut-off without narrowing, and at the Mohr-Coulomb line without one."""
    yield from element_test(talus, "cut-off", "plane_strain", coulomb(cohesion, friction, tension=tension), young,
                            poisson, confining, confining + tension, 0.0)
    yield from element_test(talus, "no cut-off", "plane_strain", coulomb(cohesion, friction), young, poisson, confining,
                            compressive_strength(cohesion, friction, confining) / flow_number(friction),
                            -1 / flow_number(friction))


@check
def von_mises(talus, young=200e9, poisson=0.3, yield_stress=250e6, hardening=20e9):
    """A round bar is pulled and then pushed: linear isotropic hardening in closed form."""
    strength = {"model": "von_mises", "yield_stress": yield_stress, "hardening": hardening}
    result, strain = strain_path(talus, sample("axisymmetric", strength, young, poisson), 0.0,
                                 np.array([4.3, -4.3]) * yield_stress / young)
    stress, plastic, total = reference.bar(strain, young, -yield_stress, yield_stress, hardening)
    lateral = -poisson * stress / young - plastic / 2
    yield at_most("axial stress", misfit(result.history("inside.syy"), stress), 0.002)
    yield at_most("lateral strain", misfit(result.history("rim.ux") / 0.5, lateral), 0.005)
    yield at_most("plastic strain", misfit(result.history("inside.plastic_strain"), total), 0.005)


@check
def drucker_prager(talus, young=20e6, poisson=0.3, cohesion=15e3, friction=28, dilation=9, confining=100e3):
    """The cone that collapses like Mohr-Coulomb in plane strain (Drucker & Prager 1952), in three tests."""
    strength = coulomb(cohesion, friction, dilation) | {"model": "drucker_prager"}
    slope, swell = (tan(angle) / np.sqrt(9 + 12 * tan(angle) ** 2) for angle in (friction, dilation))
    radius = 3 * cohesion / np.sqrt(9 + 12 * tan(friction) ** 2) + 3 * slope * confining
    for label, sense in (("compression", -1 / np.sqrt(3)), ("extension", 1 / np.sqrt(3))):
        yield from element_test(talus, label, "axisymmetric", strength, young, poisson, confining,
                                radius / (sense + slope), (swell - sense / 2) / (swell + sense))
    peak = compressive_strength(cohesion, friction, confining)
    result, _ = strain_path(talus, sample("plane_strain", strength | {"dilation": friction}, young, poisson),
                            confining, -np.array([4, 12, 30]) * peak / young)
    yield close("plane-strain strength", -result.last("inside.syy") - confining, peak, rel=0.003)


@check
def failure_approach(talus, young=20e6, cohesion=20e3, residual=16e3, friction=30, softened=0.02, confining=50e3):
    """The index of Zhang, Zhou & Feng (2011) before yield, while softening and beyond."""
    stress = {"xx": -208e3, "yy": -292e3, "xy": 144e3, "zz": -200e3}  # principal: -100, -200 and -400 kPa
    result = talus.run(model(0.3, gravity=0)
                       + table("[material.rock]", density=2400, young=5e8, poisson=0.3, strength=coulomb(100e3, 30))
                       + region("block", "rock", box=[[0, 0], [1, 1]]) + table("[initial]", stress=stress)
                       + condition(["sides", "bottom", "top"], support="fixed") + stage("held", "steady")
                       + table("[probe.inside]", at=[0.4, 0.6]))
    yield close("three unequal stresses", result.last("inside.fai"), 0.696941, abs=1e-4)

    peak, rest = (compressive_strength(value, friction, confining) for value in (cohesion, residual))
    strains = [0, peak / young, rest / young + softened, rest / young + 2 * softened]
    softening = {"cohesion": residual, "friction": friction, "plastic_strain": softened}
    for label, keys, loads in (("perfectly plastic", {}, [0, peak, peak, peak]),
                               ("softening", {"residual": softening}, [0, peak, rest, rest])):
        case = sample("axisymmetric", coulomb(cohesion, friction, 0, **keys), young, 0.3, size=1.0, shift=(0, 0))
        result, strain = strain_path(talus, case, confining, [-1.1 * strains[1], -0.9 * strains[3]])
        load = np.interp(-strain, strains, loads)
        elastic = reference.approach(-confining - np.outer([0, 0, 1], load), cohesion, friction)
        index = np.where(-strain < strains[1], elastic, 1 + (-strain - load / young) / softened if keys else 1)
        yield at_most(f"{label}: axial stress", misfit(-result.history("inside.syy") - confining, load), 0.003)
        yield at_most(f"{label}: index", misfit(result.history("inside.fai"), index, 1), 0.01)


# Collapse, excavation, construction and wetting


def footing(talus, size, fine, cohesion, young, poisson):
    """The pressures over cohesion under half of a smooth rigid strip 2 m wide, at two large settlements."""
    case = model(size, (0, 0.21), gravity=0)
    case += table("[[cover.refine]]", size=fine, box=[[0, -1], [2, 0]]) if fine < size else ""
    case += (table("[material.clay]", density=1800, young=young, poisson=poisson,
                   strength={"model": "tresca", "cohesion": cohesion})
             + region("clay", "clay", box=[[0, -2.5], [4, 0]]) + SUPPORTS
             + table("[boundary.footing]", polyline=[[0, 0], [1, 0]]))
    for name, settlement in (("pushed", 120), ("further", 200)):
        case += condition("footing", uy=-settlement * cohesion / young, stages=[name]) + stage(name, "steady", steps=8)
    result = talus.run(case)
    return [-result.last("footing.fy", name) / cohesion for name in ("pushed", "further")]


@long
@check
def prandtl(talus, cohesion=50e3, young=100e6, poisson=0.3):
    """A strip footing on clay levels off at (2 + pi) c as the cover is refined (Prandtl 1921)."""
    exact = 2 + np.pi
    _, coarse = footing(talus, 0.25, 0.25, cohesion, young, poisson)
    before, fine = footing(talus, 0.125, 0.0625, cohesion, young, poisson)
    yield near("bearing factor, 4 cells under the footing", coarse, exact, 0.04, 0.18)
    yield near("bearing factor, 16 cells", fine, exact, 0.015, 0.055)
    yield at_most("error after refinement", abs(fine / exact - 1), max(0.6 * abs(coarse / exact - 1), 0.015))
    yield close("the load levels off", fine, before, rel=0.007)


@check
def tunnel(talus, stress=30e6, young=7e9, poisson=0.4, cohesion=3.45e6, friction=30, dilations=(10, 30), ranks=2):
    """A tunnel of radius 1 m is dug in Mohr-Coulomb rock under an initial stress (Salencon 1969)."""
    cos, sin = np.cos(0.5), np.sin(0.5)
    for dilation in dilations:
        result = talus.run(
            model(1.6, gravity=0) + table("[[cover.refine]]", size=0.4, box=[[0, 0], [6, 6]])
            + table("[[cover.refine]]", size=0.1, box=[[0, 0], [2.4, 2.4]])
            + table("[material.rock]", density=2500, young=young, poisson=poisson,
                    strength=coulomb(cohesion, friction, dilation))
            + region("rock", "rock", box=[[0, 0], [32, 32]])
            + region("core", "rock", ball={"center": [0, 0], "radius": 1, "segments": 128}, inside=True)
            + table("[initial]", stress=dict.fromkeys(["xx", "yy", "zz"], -stress))
            + condition(["left", "bottom"], support="roller") + condition(["right", "top"], load=stress)
            + stage("virgin", "steady") + stage("dug", "steady", remove=["core"], steps=10)
            + table("[probe.ray]", **{"from": [1.05 * cos, 1.05 * sin]}, to=[4 * cos, 4 * sin], points=60), ranks=ranks)
        r, xx, yy, xy, ux, uy, plastic = (result.line("ray", column, "dug") for column in
                                          ("distance", "sxx", "syy", "sxy", "ux", "uy", "plastic_strain"))
        r, got = r + 1.05, -(xx * cos**2 + yy * sin**2 + 2 * xy * sin * cos)
        radial, hoop, inward, reach = reference.salencon(r, 1, stress, young, poisson, cohesion, friction, dilation)
        label = f"dilation {dilation}"
        yield at_most(f"{label}: movement before digging", np.abs(result.line("ray", "ux", "virgin")).max(), 1e-7)
        yield at_most(f"{label}: radial stress", rms_misfit(got, radial, stress), 0.015)
        yield at_most(f"{label}: hoop stress", rms_misfit(-xx - yy - got, hoop, stress), 0.035)
        yield at_most(f"{label}: convergence", misfit(-ux * cos - uy * sin, inward), 0.02)
        yield close(f"{label}: plastic radius", r[plastic > 0.002 * plastic.max()].max(initial=1), reach, abs=0.15)


@check
def staged_fill(talus, unit_weight=19e3, young=15e6, poisson=0.3, lift=1.5, lifts=4):
    """Lifts are placed free of stress, and the last is dug out again: one-dimensional compression in closed form."""
    names = [f"lift{number}" for number in range(lifts)]
    case = model(0.4) + table("[material.fill]", unit_weight=unit_weight, young=young, poisson=poisson) + SUPPORTS
    for number, name in enumerate(names):
        case += region(name, "fill", box=[[0, number * lift], [2, (number + 1) * lift]])
        case += table(f"[probe.in_{name}]", at=[1.1, (number + 0.5) * lift])
        case += stage(f"place_{name}", "steady", add=[name] if number else None)
    result = talus.run(case + stage("dug", "steady", remove=names[-1:]), ranks=2)
    for name, standing in ((f"place_{names[-1]}", lifts), ("dug", lifts - 1)):
        height, base = standing * lift, lift * np.arange(standing)
        weight = unit_weight * (height - base - lift / 2)
        settlement = unit_weight * (base * (height - base) + lift / 2 * (height - base - lift / 4))
        uy, sxx = ([result.last(f"in_{probe}.{field}", name) for probe in names[:standing]] for field in ("uy", "sxx"))
        yield at_most(f"{name}: settlement since placing", misfit(uy, -settlement / oedometric(young, poisson)), 0.005)
        yield at_most(f"{name}: horizontal stress", misfit(sxx, -weight * poisson / (1 - poisson)), 0.005)
        yield close(f"{name}: base reaction", result.last("bottom.fy", name), 2 * unit_weight * height, rel=0.001)
    yield close("base reaction under the first lift", result.last("bottom.fy", "place_lift0"), 2 * unit_weight * lift,
                rel=0.001)


@check
def wet_weakening(talus, natural=(50e6, 18e3, 12), wet=(25e6, 15e3, 10), poisson=0.4, low=4.0, high=12.0):
    """Qianjiangping's shear zone, as a confined column, stays weak where a reservoir has been: closed form."""
    height, unit_weight, load = 20.0, 23.2e3, 100e3
    levels = {"river": low, "impounded": high, "lowered": low}
    probes = {"between": (low + high) / 2, "above": (high + height) / 2}
    case = (model(0.4, physics=["mechanics", "flow"])
            + table("[material.zone]", unit_weight=unit_weight, young=natural[0], poisson=poisson, porosity=0.3,
                    conductivity=4e-4, strength=coulomb(*natural[1:], 0),
                    wet=dict(zip(["young", "cohesion", "friction"], wet)))
            + region("column", "zone", box=[[0, 0], [2, height]]) + SUPPORTS + condition("top", load=load)
            + table("[probe.surface]", at=[1, height]))
    for name, y in probes.items():
        case += table(f"[probe.{name}]", at=[1, y])
    for name, level in levels.items():
        case += condition("left", reservoir=level, stages=[name]) + stage(name, "steady")
    result, y, reached = talus.run(case), (np.arange(2000) + 0.5) * height / 2000, 0.0
    for name, level in levels.items():
        reached = max(reached, level)
        vertical = load + unit_weight * (height - y) - WATER * (level - y)
        strain = vertical / oedometric(np.where(y < reached, wet[0], natural[0]), poisson)
        yield close(f"{name}: settlement", -result.last("surface.uy", name), strain.mean() * height, rel=0.02)
        for probe, at in probes.items():
            principal = -np.interp(at, y, vertical) * np.array([1, poisson / (1 - poisson), poisson / (1 - poisson)])
            index = reference.approach(principal, *(wet if at < reached else natural)[1:])
            yield close(f"{name}: index {probe} the levels", result.last(f"{probe}.fai", name), index, abs=0.01)


# Strength reduction


@check
def reduced_sample(talus, cohesion=25e3, friction=38, confining=100e3, loads=(260e3, 700e3)):
    """Cohesion and the tangent of friction are divided by one factor, above or below 1: Mohr's circle."""
    for load in loads:
        result = talus.run(sample("plane_strain", coulomb(cohesion, friction, 0), 50e6, 0.4)
                           + condition("right", load=confining) + condition("top", load=load) + safety(tolerance=0.002))
        ratio = (cohesion + (load + confining) / 2 * tan(friction)) / ((load - confining) / 2)
        yield close(f"factor under {load:g} Pa", factor(result), np.sqrt(ratio**2 - tan(friction) ** 2), abs=0.005)
        yield close("the factor in history.csv", result.last("safety_factor", "safety"), factor(result), abs=1e-4)


@check
def dawson(talus, slope=DAWSON):
    """A 45 degree slope whose factor is 1.00 by limit analysis (Chen 1975; Dawson, Roth & Drescher 1999)."""
    exact = reference.log_spiral(slope)
    coarse, fine = (factor(talus.run(model(slope.height / cells) + bank(slope) + safety(tolerance=0.003)))
                    for cells in (12.5, 25))
    yield near("factor on the fine cover", fine, exact, 0.015, 0.07)
    yield close("factor extrapolated to no size", 2 * fine - coarse, exact, rel=0.035)


@check
def griffiths_lane(talus):
    """Example 1 of Griffiths & Lane (1999), with no dilation: it stands at 1.35, fails at 1.40; Bishop gives 1.38.

    On this cover, Newton's method with a line search can stall near a factor of 1, which is no collapse: viscous
    relaxation on the elastic stiffness goes on finding equilibria up to about 1.35.
    """
    result = talus.run(model(0.5) + bank(GRIFFITHS_LANE, facing=-1, dilation=0) + stage("gravity", "steady")
                       + safety(tolerance=None) + stage("after", "steady") + table("[probe.face]", at=[-10, 4])
                       + table("[probe.base]", at=[-5, 0.3]))
    yield near("factor", factor(result), 1.38, 0.05, 0.045)
    for column, allowed in (("face.ux", 1e-6), ("face.uy", 1e-6), ("base.plastic_strain", 1e-5)):
        yield close(f"{column} is left as it was", result.last(column, "after"), result.last(column, "gravity"),
                    abs=allowed)


@check
@long
def reservoir_levels(talus, slope=GRIFFITHS_LANE, levels=(12.0, 7.0, 3.0)):
    """Example 5 of Griffiths & Lane (1999): 1.85 submerged, least at 1.3 when 0.3 full; log spirals at each level."""
    got, want = [], []
    for level in levels:
        got.append(factor(talus.run(
            model(slope.height / 18) + bank(slope) + condition("ground", reservoir=level)
            + table("[initial]", pore_pressure={"formula": f"max(0, 9810 * ({level} - y))"}) + safety())))
        want.append(reference.log_spiral(slope, reference.hydrostatic(level), level))
        yield near(f"factor at level {level:g}", got[-1], want[-1], 0.02, 0.07)
    yield at_most("spread of the ratios to the reference", np.ptp(np.divide(got, want)), 0.03)


def banded_cut(slope, dip, exit_height, thickness):
    """A cut in elastic rock, crossed from face to crest by a band that has the slope's strength."""
    start, along = np.array([slope.run / slope.height, 1]) * exit_height, np.array([1 / tan(dip), 1])
    band = {"polyline": [start - along, start + (slope.height - exit_height + 1) * along], "thickness": thickness}
    return (table("[material.rock]", unit_weight=slope.unit_weight, young=2e9, poisson=0.25)
            + soil(slope, "gouge", young=200e6) + region("cut", "rock", polygon=slope.outline())
            + region("band", "gouge", band=band, inside=True) + SUPPORTS)


@check
def weak_band(talus, slope=ROCK_CUT, dip=35, exit_height=2.0, thickness=0.2):
    """A wedge slides on a band thinner than the cover's cells: the planar closed form (Hoek & Bray)."""
    result = talus.run(model(0.5) + banded_cut(slope, dip, exit_height, thickness) + safety(), ranks=2)
    yield near("factor", factor(result), reference.wedge(slope, dip, exit_height), 0.035, 0.025)


@check
def infinite_slope(talus, angle=20, depth=2.0, unit_weight=20e3, cohesion=6e3, friction=32, conductivity=1e-5):
    """Seepage parallel to an infinite slope (Skempton & DeLory 1957), of which a length is cut out.

    The ends carry the stress of the infinite slope at collapse, so that the closed form is both bounds. The cover
    smears the slip at the base over about a cell, which adds up to 4 %.
    """
    cos, sin, length = np.cos(np.radians(angle)), np.sin(np.radians(angle)), 4 * depth
    along, normal = np.array([cos, sin]), np.array([-sin, cos])
    across = (unit_weight - WATER) * cos  # this and the other stresses are per metre of depth
    exact = (cohesion / depth + across * tan(friction)) / (unit_weight * sin)
    lengthwise = across + 2 * tan(friction) / exact * unit_weight * sin + WATER * cos
    push = lengthwise * along + unit_weight * sin * normal
    corners = [0 * along, -depth * normal, length * along - depth * normal, length * along]
    case = (model(depth / 10, physics=["mechanics", "flow"])
            + table("[material.soil]", unit_weight=unit_weight, young=50e6, poisson=0.3, porosity=0.4,
                    conductivity=conductivity, strength=coulomb(cohesion, friction))
            + region("layer", "soil", polygon=corners))
    for number, name in enumerate(["lower", "base", "upper", "surface"]):
        case += table(f"[boundary.{name}]", polyline=[corners[number], corners[(number + 1) % 4]])
    for name, sense, head in (("lower", 1, 0.0), ("upper", -1, length * sin)):
        traction = [{"formula": f"{sense * part:.10g} * ({sin:.10g} * x - {cos:.10g} * y)"} for part in push]
        case += condition(name, head=head, traction=traction)
    result = talus.run(case + condition("base", support="fixed") + condition("surface", pore_pressure=0)
                       + stage("seepage", "steady") + safety(tolerance=0.003))
    yield close("discharge", result.last("upper.inflow", "seepage"), conductivity * sin * depth, rel=0.005)
    yield near("factor", factor(result), exact, 0.01, 0.08)


def gardner_bank(slope, conductivity, alpha, **keys):
    retention = {"model": "gardner", "alpha": alpha}
    return bank(slope, porosity=0.3, conductivity=conductivity, retention=retention, **keys)


@check
@long
def rapid_drawdown(talus, slope=Slope(10, 15, 20e3, 15e3, 24, front=6, back=14, depth=4), conductivity=0.5 / DAY,
                   alpha=0.3, levels=(9.0, 1.0)):
    """The factor dips as a reservoir falls in a day, then recovers: log spirals on a separate Richards solution."""
    result = talus.run(model(slope.height / 15, physics=["mechanics", "flow"])
                       + gardner_bank(slope, conductivity, alpha, young=1e9) + table("[initial]", water_table=levels[0])
                       + table("[series.level]", points=[[0, levels[0]], ["1 d", levels[1]]])
                       + condition("ground", reservoir={"series": "level"}) + stage("full", "steady") + safety()
                       + stage("fall", "transient", duration="1 d", step="1 h", safety_every="12 h")
                       + stage("wait", "transient", duration="20 d", step="12 h", safety_every="20 d"), limit=600)

    def level(time):
        return np.interp(time, [0, DAY], levels)

    times = np.concatenate([np.arange(24) / 24, np.arange(1, 21.1, 0.5)]) * DAY
    pressures = reference.seepage(slope, conductivity, 0.3, alpha, level, times, slope.height / 16)
    got, want = [], []
    for name, time in (("safety", 0), ("fall", DAY / 2), ("fall", DAY), ("wait", 21 * DAY)):
        got.append(result.history("safety_factor", name)[np.argmin(np.abs(result.history("time", name) - time))])
        want.append(reference.log_spiral(slope, pressures[np.argmin(np.abs(times - time))], level(time)))
        yield near(f"factor on day {time / DAY:g}", got[-1], want[-1], 0.04, 0.08)
    yield close("recovery from the dip", got[3] / got[2], want[3] / want[2], rel=0.05)
    yield close("the least factor of the fall, in the summary", factor(result, "fall"), got[2], abs=1e-4)


def rained_on(slope, alpha, share, dry_stages, wet_stages):
    """A Gardner slope at rest, then under rain that is `share` of its conductivity; and the pressure in each state.

    The base is held at the suction that carries this rain under gravity alone, so that it becomes uniform.
    """
    head = np.log(share) / alpha
    case = (gardner_bank(slope, 1e-6, alpha) + table("[initial]", water_table=head - slope.depth)
            + condition("bottom", pore_pressure=WATER * head, stages=[*dry_stages, *wet_stages])
            + condition("ground", rain=share * 1e-6, stages=wet_stages))
    return (case, lambda x, y: reference.gardner_pressure(head - slope.depth - y, alpha),
            lambda x, y: reference.gardner_pressure(head + 0 * y, alpha))


@check
@long
def rain_takes_suction(talus, slope=HILLSIDE, alpha=0.15, share=0.9):
    """Steady rain lowers the factor through lost suction: log spirals on exact pore pressures (Gardner 1958)."""
    case, *pressures = rained_on(slope, alpha, share, ["rest", "before"], ["rain", "after"])
    result = talus.run(model(slope.height / 18, physics=["mechanics", "flow"]) + case + stage("rest", "steady")
                       + safety("before") + stage("rain", "steady") + safety("after"), ranks=2)
    before, after = (reference.log_spiral(slope, pressure) for pressure in pressures)
    yield near("factor before the rain", factor(result, "before"), before, 0.02, 0.07)
    yield near("factor in the rain", factor(result, "after"), after, 0.02, 0.07)
    yield close("their ratio", factor(result, "after") / factor(result, "before"), after / before, rel=0.03)


@check
@long
def extruded_slope(talus, slope=replace(GRIFFITHS_LANE, back=8)):
    """A slice of slope between rollers has the factor of its plane section, and of the log spiral."""
    size = slope.height / 10
    plane = factor(talus.run(model(size) + bank(slope) + safety()))
    solid = factor(talus.run(model(size, (SHIFT[0], 0, SHIFT[1]), "3d") + soil(slope)
                             + region("bank", "soil", extrude={"polygon": slope.outline(), "y": [0, size]})
                             + SUPPORTS + safety(), ranks=2, limit=900))
    yield close("3D against 2D", solid, plane, rel=0.05)
    yield near("3D against the log spiral", solid, reference.log_spiral(slope), 0.02, 0.11)


@check
@long
def pseudo_static(talus, slope=Slope(130, 130, 27.1e3, 300e3, 35, front=39, back=130, depth=26), seismic=0.25):
    """The Tongling cut of Rahman et al. (2023) at rest and under 0.25 g: log spirals (Bishop: 1.662 and 1.165)."""
    result = talus.run(model(slope.height / 22) + bank(slope, young=23e9) + stage("gravity", "steady")
                       + safety("shaken", seismic={"x": -seismic}) + safety("still"))
    still, shaken = (reference.log_spiral(slope, seismic=coefficient) for coefficient in (0, seismic))
    yield near("factor at rest", factor(result, "still"), still, 0.02, 0.08)
    yield near("factor when shaken", factor(result, "shaken"), shaken, 0.02, 0.08)
    yield close("their ratio", factor(result, "shaken") / factor(result, "still"), shaken / still, rel=0.025)


@check
def factor_below_one(talus, slope=Slope(10, 15, 20e3, 5e3, 15, front=4, back=9, depth=2.5)):
    """A slope that cannot stand has no steady state, yet a first `safety` stage finds its log-spiral factor."""
    result = talus.run(model(slope.height / 20) + bank(slope) + safety())
    yield near("factor", factor(result), reference.log_spiral(slope), 0.02, 0.07)
    result = talus.run(model(slope.height / 10) + bank(slope) + stage("self_weight", "steady"), expect=3)
    yield holds("the message names the stage that found no equilibrium", "self_weight" in result.stderr)


@check
@long
def factor_is_objective(talus, slope=Slope(10, 18, 19e3, 14e3, 22, front=4, back=9, depth=2.5)):
    """The log-spiral factor, whatever the cover's shift and the number of ranks."""

    def found(shift, ranks):
        return factor(talus.run(model(slope.height / 12.5, shift) + bank(slope) + safety(), ranks=ranks))

    factors = [found(shift, 1) for shift in (SHIFT, (0, 0), (0.81, 0.999))]
    yield near("mean factor", np.mean(factors), reference.log_spiral(slope), 0.02, 0.08)
    yield at_most("spread over three shifts", np.ptp(factors) / np.mean(factors), 0.03)
    yield close("on 3 ranks", found(SHIFT, 3), factors[0], abs=0.0101)


# Limit equilibrium


def same_slices(result, name, want):
    yield close(f"{name}: factor", factor(result, name), want[0], rel=0.004)
    if want[1]:
        yield close(f"{name}: interslice ratio", result.stage(name, "interslice_ratio"), want[1], abs=0.01)


@check
def slices_closed_forms(talus, slope=replace(DAWSON, cohesion=10e3, friction=25), dip=30, seismic=0.15, clay=30e3):
    """A plane through the toe, with and without an earthquake, and a circular segment in clay: rigid-body statics."""
    plane = {"polyline": [[0, 0], [slope.height / tan(dip), slope.height]]}
    methods = ("janbu", "spencer", "morgenstern_price")
    result = talus.run(model(1.0) + bank(slope) + slices("shaken", "janbu", surface=plane, seismic={"x": -seismic})
                       + "".join(slices(method, method, surface=plane) for method in methods))
    for method in methods:
        yield close(f"plane, {method}", factor(result, method), reference.wedge(slope, dip), rel=0.002)
    yield close("plane, shaken", factor(result, "shaken"), reference.wedge(slope, dip, seismic=seismic), rel=0.002)

    slope, radius, half_angle = replace(GRIFFITHS_LANE, cohesion=clay, friction=0, front=4, depth=4), 16.0, 0.6
    face = np.arctan2(slope.height, slope.run)
    centre = [slope.run / 2, slope.height / 2] + radius * np.cos(half_angle) * np.array([-np.sin(face), np.cos(face)])
    exact = 3 * clay * half_angle / (slope.unit_weight * radius * np.sin(half_angle) ** 3 * np.sin(face))
    methods, circle = ("bishop", "spencer", "morgenstern_price"), {"center": centre, "radius": radius}
    result = talus.run(model(1.0) + bank(slope) + "".join(slices(method, method, surface=circle) for method in methods))
    for method in methods:
        yield close(f"segment, {method}", factor(result, method), exact, rel=0.003)


@check
def fredlund_krahn(talus, slope=Slope(12.192, 24.384, 18850, 28728, 20, front=9.144, back=18.288, depth=6.096),
                   centre=(6.096, 21.336), radius=24.384, pressure_ratios=(0, 0.25)):
    """The circle of Fredlund & Krahn (1977): Bishop 2.080 and Spencer 2.073 dry, 1.766 and 1.761 with ru = 0.25."""
    methods = ("bishop", "janbu", "spencer", "morgenstern_price")
    circle = {"center": [-centre[0], centre[1]], "radius": radius}
    ground = f"min({slope.height}, max(0, -x * {slope.height / slope.run}))"
    for ratio in pressure_ratios:
        gradient = ratio * slope.unit_weight
        result = talus.run(model(0.5) + bank(slope, facing=-1)
                           + table("[initial]", pore_pressure={"formula": f"{gradient} * ({ground} - y)"})
                           + "".join(slices(method, method, surface=circle, slices=200) for method in methods))
        for method in methods:
            yield from same_slices(result, method, reference.on_circle(
                slope, method, centre, radius, pressure=lambda x, y: gradient * (slope.ground(x) - y)))


@check
def slices_on_a_polyline(talus, slope=replace(GRIFFITHS_LANE, front=6, depth=4), polyline=((0, 0), (20, 1), (26, 10))):
    """A bent surface tells Janbu (1.637), Spencer (1.970) and Morgenstern-Price (1.922) apart: finer slices."""
    methods = ("janbu", "spencer", "morgenstern_price")
    stages = "".join(slices(method, method, surface={"polyline": polyline}, slices=260) for method in methods)
    result = talus.run(model(1.0) + bank(slope) + stages, ranks=3)
    for method in methods:
        yield from same_slices(result, method, reference.on_polyline(slope, method, polyline))


@check
def circle_search(talus):
    """ACADS problem 1(a) (Giam & Donald 1989): the critical circle, against a search of its own."""
    slope = Slope(10, 20, 20e3, 3e3, 19.6, front=10, back=20, depth=5)
    result = talus.run(model(1.0) + bank(slope) + slices("bishop", "bishop"))
    centre, radius = result.stage("bishop", "surface.center"), result.stage("bishop", "surface.radius")
    yield close("1(a), Bishop", factor(result, "bishop"), reference.critical_circle(slope, "bishop"), rel=0.01)
    yield close("1(a), the factor of the reported circle", reference.on_circle(slope, "bishop", centre, radius)[0],
                factor(result, "bishop"), rel=0.01)


@check
def slices_after_seepage(talus, slope=HILLSIDE, alpha=0.15, share=0.9, level=5.0):
    """Slices take suction, pore pressure and a reservoir's weight from the state reached: Bishop on exact fields."""
    case, at_rest, in_rain = rained_on(slope, alpha, share, ["rest", "after_rest"], ["rain", "after_rain"])
    states = {"rest": {"pressure": at_rest}, "rain": {"pressure": in_rain},
              "flood": {"pressure": lambda x, y: reference.gardner_pressure(level - y, alpha), "level": level}}
    result = talus.run(model(0.5, physics=["mechanics", "flow"]) + case
                       + condition("ground", reservoir=level, stages=["flood", "after_flood"])
                       + "".join(stage(name, "steady") + slices(f"after_{name}", "bishop") for name in states))
    for name, loads in states.items():
        yield close(name, factor(result, f"after_{name}"), reference.critical_circle(slope, "bishop", **loads),
                    rel=0.012)


# Reinforcement


def stretched_block(talus, moduli, strains, **bar):
    """Stretches a block 2 m by 1 m, of two halves in series, along a bar. Returns the result and the ground's share."""
    case = (model(0.3, gravity=0) + condition(["left", "bottom"], support="roller")
            + table("[[reinforcement]]", name="bar", polyline=[[0, 0.45], [2, 0.45]], **bar))
    for number, young in enumerate(moduli):
        case += table(f"[material.soil{number}]", density=2000, young=young, poisson=0)
        case += region(f"half{number}", f"soil{number}", box=[[number, 0], [number + 1, 1]])
    for name, strain in strains.items():
        case += condition("right", ux=2 * strain, stages=[name]) + stage(name, "steady")
    return talus.run(case, ranks=2), {name: strain / np.mean(1 / np.array(moduli)) for name, strain in strains.items()}


@check
def bar_in_a_block(talus, young=400e6, stiffness=2e6, capacity=30e3, spacing=2.0, prestress=8e3):
    """A bonded bar stretches, yields, unloads and goes slack; a prestressed anchor feels only its ends: statics.

    The ground is much the stiffer, so that the bar's ends hardly dent boundaries that are held weakly.
    """
    limit, bar = capacity / stiffness, {"stiffness": stiffness, "capacity": capacity, "spacing": spacing}
    bonded = {"pulled": (0.6, 0.6), "yielded": (2, 1), "eased": (1.3, 0.3), "pushed": (-0.6, 0)}
    anchored = {"locked": (0, prestress / capacity), "pulled": (0.4, prestress / capacity + 0.4), "yielded": (2, 1)}
    for label, moduli, keys, path in (("bonded", [young, young], {}, bonded),
                                      ("anchor", [young, 8 * young], {"bonded": False, "prestress": prestress},
                                       anchored)):
        strains = {name: strain * limit for name, (strain, _) in path.items()}
        result, ground = stretched_block(talus, moduli, strains, **bar, **keys)
        for name, (_, share) in path.items():
            yield close(f"{label}, {name}: bar force", result.stage(name, "reinforcement_force.bar"), share * capacity,
                        abs=0.02 * capacity)
            yield close(f"{label}, {name}: reaction", result.last("right.fx", name),
                        ground[name] + share * capacity / spacing, abs=0.02 * capacity / spacing)


@check
def reinforced_wedge(talus, slope=ROCK_CUT, dip=35, anchor=200e3, spacing=2.5, plunge=15, grid=20e3):
    """An anchor, or three geogrids, hold a wedge with their unreduced capacity: the planar closed form."""
    exit_height, lean = 2.0, slope.run / slope.height
    plane = {"polyline": [[lean * exit_height, exit_height],
                          [lean * exit_height + (slope.height - exit_height) / tan(dip), slope.height]]}
    head = np.array([lean * 6 + 0.2, 6])
    tie = table("[[reinforcement]]", name="tie", polyline=[head, head + [8, -8 * tan(plunge)]], bonded=False,
                stiffness=1000 * anchor, capacity=anchor, spacing=spacing, prestress=anchor / 2)
    grids = "".join(table("[[reinforcement]]", name=f"grid{y}", polyline=[[lean * y, y], [lean * y + 10, y]],
                          stiffness=100 * grid, capacity=grid) for y in (4, 6, 8))
    for label, bars, pull, angle in (("anchor", tie, anchor / spacing, plunge), ("geogrids", grids, 3 * grid, 0)):
        result = talus.run(model(0.5) + banded_cut(slope, dip, exit_height, 0.2) + bars + safety()
                           + slices("janbu", "janbu", surface=plane))
        exact = reference.wedge(slope, dip, exit_height, pull, angle)
        yield near(f"{label}: strength reduction", factor(result), exact, 0.035, 0.025)
        yield close(f"{label}: slices", factor(result, "janbu"), exact, rel=0.003)

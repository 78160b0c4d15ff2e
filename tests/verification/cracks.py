"""Stress intensity, crack growth and hydraulic fractures. Points are x + iy."""

import numpy as np
from scipy.special import i0e

from fractures import SHIFT, condition, fracture, joint, model, probe, region, stage, table, tan
from harness import Failure, at_most, check, close, holds, long
from references import cracks as reference

ROCK = {"density": 2600, "young": 20e9, "poisson": 0.25}
MODULUS = ROCK["young"] / (1 - ROCK["poisson"] ** 2)
JOINT = joint(aperture=1e-6, friction=30)


def xy(points):
    return np.stack([np.real(points), np.imag(points)], axis=-1).round(12) + 0.0


def turned(degrees):
    return np.exp(1j * np.radians(degrees))


def around(points, *levels):
    """Refinement in boxes round the points, as (size, margin) pairs."""
    points = xy(np.ravel(points))
    return "".join(table("[[cover.refine]]", size=size, box=[points.min(0) - margin, points.max(0) + margin])
                   for size, margin in levels)


def plane(unit, tips, sxx, syy, shift, finest=80, **rock):
    """A square 100 units wide under uniform stress, with cells of a unit over `finest` wherever a tip is to be."""
    return (model(2, "mechanics", 6.4 * unit, shift, **ROCK, **rock)
            + around(tips, *unit * np.array([[0.8, 6], [0.2, 1.2], [0.05, 0.25]]))
            + "".join(around(at, (unit / finest, 0.08 * unit)) for at in np.ravel(tips))
            + region(box=unit * np.array([[-50, -50], [50, 50]])) + condition(["left", "bottom"], support="roller")
            + condition("right", load=-sxx) + condition("top", load=-syy))


def filled(name, pressure):
    return table("[[source]]", fracture=name, pore_pressure=pressure)


def tip(result, name, near):
    """The place, k1 and k2 of the tip that lies nearest to a point when a stage ends."""
    tips = [(complex(entry["at"][0], entry["at"][1]), entry["k1"], entry["k2"]) for entry in result.stage(name, "tips")]
    if not tips:
        raise Failure(f"stage {name} reports no tips")
    return min(tips, key=lambda found: abs(found[0] - near))


def intensity(label, result, near, k1, k2, rel, name="steady"):
    _, *got = tip(result, name, near)
    for mode, value, want in zip(("k1", "k2"), got, (k1, k2)):
        yield close(f"{label}: {mode}", value, want, abs=rel * np.hypot(k1, k2))


@check
def edge_crack(talus, width=0.7, depths=(0.2, 0.5), stress=2e6, shift=SHIFT):
    """An edge-cracked strip is pulled (Tada 1973), and sheared (Wilson 1969: K_I = 34.0 and K_II = 4.55 at width 7)."""
    def run(space, length, half_height, traction):
        text = (model(2, "mechanics", width / 10, shift, **ROCK).replace("plane_strain", space)
                + around(length, *width / 10 * np.array([[1 / 4, 2], [1 / 16, 0.5], [1 / 128, 0.06]]))
                + region(box=[[0, -half_height], [width, half_height]]) + JOINT
                + fracture("crack", polyline=[[-0.1 * width, 0], [length, 0]])
                + condition("bottom", support="fixed") + condition("top", traction=traction) + stage())
        return talus.run(text)

    for space, depth in zip(("plane_strain", "plane_stress"), depths):
        result = run(space, depth * width, 2 * width, [0, stress])
        k1 = reference.edge_crack(depth) * stress * np.sqrt(np.pi * depth * width)
        yield holds(f"{space}: the crack's mouth is no tip", len(result.stage("steady", "tips")) == 1)
        yield from intensity(space, result, depth * width, k1, 0, 0.02)
    _, k1, k2 = tip(run("plane_strain", width / 2, 8 / 7 * width, [stress, 0]), "steady", width / 2)
    yield close("sheared: k1", k1, 34.0 * stress * np.sqrt(width / 7), rel=0.02)
    yield close("sheared: k2", k2, 4.55 * stress * np.sqrt(width / 7), rel=0.04)


@long
@check
def inclined_crack(talus, half_length=0.5, angle=35.0, shift=SHIFT,
                   loads=((1e6, 4e6, 0), (-6e6, -3e6, 7e6), (-20e6, -1e6, 0))):
    """A centre crack under (sxx, syy, pressure): pulled, pressed open, and sliding shut (Sih, Paris & Erdogan 1962)."""
    end = half_length * turned(angle)
    for ranks, (sxx, syy, pressure) in enumerate(loads, 1):
        result = talus.run(plane(half_length, [-end, end], sxx, syy, shift, finest=160) + JOINT
                           + fracture("crack", polyline=xy([-end, end])) + filled("crack", pressure) + stage(),
                           ranks=ranks)
        stress = pressure + (sxx + syy) / 2 + (syy - sxx) / 2 * turned(2 * angle)
        shear = np.sign(stress.imag) * (abs(stress.imag) + min(stress.real, 0) * tan(30))
        k1, k2 = np.sqrt(np.pi * half_length) * np.array([max(stress.real, 0), shear])
        for side, near in ("right", end), ("left", -end):
            yield from intensity(f"{sxx:g}, {syy:g}, {pressure:g} Pa, {side} tip", result, near, k1, k2,
                                 0.02 if k1 else 0.04)


@long
@check
def threshold(talus, half_length=0.5, angle=40.0, toughness=1.5e6, shift=SHIFT):
    """A crack stays at 95 % of its critical load; at 105 % it kinks to the most hoop stress (Erdogan & Sih 1963)."""
    end, increment = half_length * turned(angle), half_length / 5
    kink, unit = reference.kink(*np.sqrt(np.pi * half_length) * turned(angle).real * xy(turned(angle)))
    step = increment * turned(angle) * np.exp(1j * kink)
    for share, grow in (0.95, True), (1.05, False), (1.05, True):
        result = talus.run(
            plane(half_length, np.outer([1, -1], [end, end + step]), 0, share * toughness / unit, shift,
                  toughness=toughness) + JOINT + fracture("crack", polyline=xy([-end, end]), grow=grow)
            + stage("growth", "crack_growth", increment=increment, steps=1))
        for side in 1, -1:
            advance, label = side * tip(result, "growth", side * end)[0] - end, f"{share:.0%}, grow = {grow}"
            yield close(f"{label}: advance", abs(advance), increment * (share > 1 and grow), abs=0.01 * increment)
            if share > 1 and grow:
                yield close(f"{label}: kink angle", np.angle(advance / end, deg=True), np.degrees(kink), abs=1.5)


@long
@check
def arrest(talus, half_length=1.0, pressure=8e6, confining=2e6, toughness=1.5e6, shift=SHIFT):
    """A crack outruns a bell of pressure at its centre, and stops (the weight function of Barenblatt 1962)."""
    lengths = half_length * (1 + np.arange(13) / 5)
    k1 = np.sqrt(np.pi * lengths) * (pressure * i0e((lengths / half_length) ** 2 / 2) - confining)
    last = np.argmax(k1 < toughness)
    result = talus.run(
        plane(half_length, np.outer([1, -1], lengths[:last + 1]), -1.25 * confining, -confining, shift,
              toughness=toughness) + JOINT + fracture("crack", polyline=xy([-half_length, half_length]), grow=True)
        + filled("crack", {"formula": f"{pressure} * exp(-(x * x) / {half_length**2})"})
        + stage("growth", "crack_growth", increment=half_length / 5, steps=12))
    for end in lengths[last], -lengths[last]:
        at, got, _ = tip(result, "growth", end)
        yield at_most(f"tip's distance from x = {end:g}, in increments", abs(at - end) / (half_length / 5), 0.2)
        yield close("k1 at rest", got, k1[last], abs=0.025 * k1[0])


def paths(talus, label, cracks, images, sxx, syy, pressure, increment, steps, shift, ranks):
    """Grows cracks far above their toughness. The first crack's second end is the tip that `images` repeat."""
    first = cracks[0]
    want, factors = reference.growth(sum(first) / 2, first[1], images, sxx + pressure, syy + pressure, increment, steps)
    text = plane(abs(first[1] - first[0]) / 2, [image(want) for image in images], sxx, syy, shift,
                 toughness=factors[0, 0] / 4) + JOINT + stage()
    for index, ends in enumerate(cracks):
        text += fracture(f"crack{index}", polyline=xy(ends), grow=True) + filled(f"crack{index}", pressure)
    result = talus.run(text + stage("early", "crack_growth", increment=increment, steps=2)
                       + stage("late", "crack_growth", increment=increment, steps=steps - 2), ranks=ranks, limit=600)
    yield from intensity(f"{label}, before growth", result, want[0], *factors[0], 0.02)
    for name, step in ("early", 2), ("late", steps):
        worst = max(abs(tip(result, name, image(want[step]))[0] - image(want[step])) for image in images)
        yield at_most(f"{label}: tips off the path after {step} steps, in increments", worst / increment, 0.04 * step)
    yield close(f"{label}: last k1", tip(result, "late", want[-1])[1], factors[-1, 0], rel=0.03)


@long
@check
def growth_path(talus, half_length=0.5, angle=55.0, sxx=0.0, syy=3e6, pressure=0.0, steps=6, shift=SHIFT):
    """An inclined crack turns square to the pull, on two ranks (displacement discontinuities, Crouch 1976)."""
    end = half_length * turned(angle)
    yield from paths(talus, "one crack", [(-end, end)], reference.HALF_TURN, sxx, syy, pressure, half_length / 5, steps,
                     shift, 2)


@long
@check
def stress_shadow(talus, half_length=5.0, spacing=5.0, net=1e6, confining=4e6, excesses=(0, 0.9e6), shift=SHIFT):
    """Parallel hydraulic fractures shield and repel each other, less so with more compression along them.

    The third example of Liu et al. (2018), at constant pressure; displacement discontinuities (Crouch 1976).
    """
    cracks = [(side * 0.5j * spacing - half_length, side * 0.5j * spacing + half_length) for side in (1, -1)]
    for ranks, excess in zip((1, 3), excesses):
        yield from paths(talus, f"{excess:g} Pa more along them", cracks, reference.TWO_MIRRORS, -confining - excess,
                         -confining, confining + net, half_length / 5, 4, shift, ranks)


def kgd(talus, solution, viscosity, toughness, rate, duration, shift, tolerances, ranks=1, confining=15e6):
    """One wing, from a notch about to open in impermeable rock. solution(time): half-length, opening, net pressure."""
    length = solution(duration)[0]
    stages = {"early": duration / 2, "late": duration}
    along = confining + toughness / np.sqrt(length)  # keeps the path straight; far more would make short steps zigzag
    result = talus.run(
        model(2, "mechanics flow", 3.2 * length, shift, **ROCK, conductivity=0, toughness=toughness)
        + around([0, length], *length * np.array([[0.8, 5], [0.2, 1], [0.05, 0.2], [0.0125, 0.04]]))
        + region(box=length * np.array([[0, -25], [25, 25]])) + table("[fluid]", viscosity=viscosity) + JOINT
        + fracture("wing", polyline=xy([-length / 4, length / 4]), grow=True)
        + table("[initial]", pore_pressure=confining, stress={"xx": -along, "yy": -confining})
        + condition("left", support="roller") + condition(["right", "bottom", "top"], support="fixed")
        + table("[[source]]", at=[0, 0], fracture="wing", water=rate / 2) + probe("well", [0, 0], fracture="wing")
        + "".join(stage(name, "transient", duration=duration / 2, step=duration / 80, increment=length / 160)
                  for name in stages), ranks=ranks, limit=900)
    for name, time in stages.items():
        reach, opening, pressure = solution(time)
        at, net = tip(result, name, reach)[0], result.last("well.pore_pressure", name) - confining
        yield close(f"{name}: length", at.real, reach, abs=tolerances[0] * length)
        yield at_most(f"{name}: tip's offset over length", abs(at.imag) / length, 0.03)
        yield close(f"{name}: opening at the well", result.last("well.opening", name), opening, rel=tolerances[1])
        yield close(f"{name}: net pressure", net, pressure, rel=1.5 * tolerances[1])
        yield at_most(f"{name}: water balance error", result.stage(name, "balance.water.error"), 1e-3)


@long
@check
def kgd_toughness(talus, toughness=2e6, rate=2e-6, duration=1300.0, shift=SHIFT):
    """Slow injection drives a plane-strain fracture at uniform pressure (Garagash 2006: Griffith's crack, filled)."""
    yield from kgd(talus, lambda time: reference.kgd_toughness(MODULUS, toughness, rate, time), 1e-3, toughness, rate,
                   duration, shift, (0.05, 0.04))


@long
@check
def kgd_viscosity(talus, viscosity=0.1, toughness=1.5e6, rate=1e-3, duration=8.0, shift=SHIFT):
    """Fast injection of a thick fluid, where toughness hardly matters, on two ranks (Adachi & Detournay 2002).

    Cells and steps do not resolve the steep fall of pressure at the tip, which runs three or four cells ahead.
    """
    yield from kgd(talus, lambda time: reference.kgd_viscosity(MODULUS, viscosity, rate, time), viscosity, toughness,
                   rate, duration, shift, (0.1, 0.06), ranks=2)

"""Stress intensity under each kind of load and on coarse covers; wells; growth that is stopped, or frees a block."""

import signal
from itertools import cycle

import numpy as np

from cracks import JOINT, MODULUS, ROCK, around, filled, intensity, turned, xy
from fractures import condition, fracture, joint, model, probe, refine, region, stage, table
from harness import at_least, at_most, check, close, holds, long
from interruption import interrupt, same_results

ROLLERS = condition(["left", "right", "bottom", "top"], support="roller")


def coarse_plane(physics, ends, cells=8, gravity=0, **rock):
    """A crack of half-length 1 in a square 64 wide, with so many cells along each half."""
    return (model(2, physics, 64 / cells, gravity=gravity, **ROCK, **rock)
            + around(ends, (4 / cells, 2), (1 / cells, 0.6)) + region(box=[[-32, -32], [32, 32]])
            + JOINT + fracture("crack", polyline=xy(ends)))


@check
def singular_patches(talus, pressure=2e6):
    """With eight cells along a crack, singular patches give its intensity and its opening at the tip (Sneddon 1946)."""
    end, behind = turned(20), 0.05
    text = ROLLERS + filled("crack", pressure) + stage() + probe("near", xy((1 - behind) * end), fracture="crack")
    result = talus.run(coarse_plane("mechanics", np.array([-end, end]), 4, toughness="1 MPa m^0.5") + text, ranks=2)
    for near in end, -end:
        yield from intensity("singular", result, near, pressure * np.sqrt(np.pi), 0, 0.01)
    yield close("opening a fifth of a cell behind the tip", result.last("near.opening"),
                4 * pressure / MODULUS * np.sqrt(1 - (1 - behind) ** 2), rel=0.08)
    yield close("share of the toughness", result.stage("steady", "tips")[0]["utilisation"], 2 * np.sqrt(np.pi),
                rel=0.01)


@check
def other_loads(talus, expansion=1e-5, cooling=15.0):
    """Cooling, pore pressure and weight load a crack as the stress that they make in whole ground (Tada 1973)."""
    ends = np.array([-1, 1]) * turned(90)
    thermal = {"conductivity": 3, "heat_capacity": 2e6, "expansion": expansion}
    result = talus.run(coarse_plane("mechanics heat", ends, toughness=1e6, thermal=thermal, conductivity=0) + ROLLERS
                       + condition("top", temperature=20 - cooling) + stage())
    pull = ROCK["young"] * expansion * cooling / (1 - 2 * ROCK["poisson"])
    yield from intensity("cooled", result, 1j, pull * np.sqrt(np.pi), 0, 0.01)
    result = talus.run(coarse_plane("mechanics flow", ends, toughness=1e6, conductivity=1e-9, porosity=0.1, biot=0.6)
                       + ROLLERS + condition("top", pore_pressure=5e6) + stage())
    yield from intensity("pore pressure", result, 1j, 0.4 * 5e6 * np.sqrt(np.pi), 0, 0.01)
    per_depth, net = ROCK["poisson"] / (1 - ROCK["poisson"]) * ROCK["density"] * 9.81, 3e4
    result = talus.run(coarse_plane("mechanics", ends, gravity=9.81, toughness=1e6) + stage()
                       + condition(["left", "right", "bottom"], support="roller")
                       + filled("crack", 32 * per_depth + net))
    for side in 1, -1:
        yield from intensity("weight", result, side * 1j, (net + side * per_depth / 2) * np.sqrt(np.pi), 0, 0.01)


@check
def ring_crack(talus, pressure=3e6, confining=1e6):
    """A penny-shaped crack in axisymmetry, under pressure and an initial stress (Sneddon 1946)."""
    result = talus.run(
        model(2, "mechanics", 8, **ROCK, toughness=1e6).replace("plane_strain", "axisymmetric")
        + around([0, 1], (0.5, 2), (0.125, 0.6)) + region(box=[[0, -24], [24, 24]]) + JOINT
        + fracture("crack", polyline=[[-1, 0], [1, 0]]) + condition(["right", "bottom", "top"], support="fixed")
        + table("[initial]", stress={"xx": -5e6, "yy": -confining, "zz": -5e6}) + filled("crack", pressure) + stage())
    yield from intensity("penny", result, 1, 2 * (pressure - confining) / np.sqrt(np.pi), 0, 0.01)


@long
@check
def penny_front(talus, pull=2e6, shear=1.5e6):
    """Half a penny-shaped crack under pull and shear has all three factors along its front (Kassir & Sih 1966)."""
    result = talus.run(
        model(3, "mechanics", 2, **ROCK) + refine("crack", (1 / 2, 1), (1 / 8, 0.2), (1 / 16, 0.01))
        + region(box=[[-6, 0, -6], [6, 6, 6]]) + JOINT + condition("front", support="roller")
        + fracture("crack", disk={"center": [0, 0, 0], "normal": [0, 0, 1], "radius": 1})
        + condition(["left", "right", "back", "bottom", "top"], support="fixed")
        + table("[initial]", stress={"zz": pull, "xz": shear}) + stage(), ranks=2, limit=900)
    tips, poisson = result.stage("steady", "tips"), ROCK["poisson"]
    angles = np.array([np.arctan2(entry["at"][1], entry["at"][0]) for entry in tips])
    sliding = 4 * shear / ((2 - poisson) * np.sqrt(np.pi))
    yield at_least("points on the front", len(tips), 10)
    for mode, want in ("k1", 2 * pull / np.sqrt(np.pi)), ("k2", sliding * np.cos(angles)), (
            "k3", sliding * (1 - poisson) * np.sin(angles)):
        got = np.array([entry[mode] for entry in tips])
        yield at_most(f"misfit of {mode}", np.max(np.abs(got - want)) / np.max(np.abs(want)), 0.06)


@check
def shared_well(talus, rate=3e-5, apertures=(1e-4, 2e-4, 1.5e-4), resistance=2e9):
    """A well feeds three fractures as resistors in parallel, in 2D and in 3D, on any ranks (the cubic law)."""
    heights = (1.1, 2.3, 3.2)
    resistances = resistance + 12e-3 * 5 / np.array(apertures) ** 3
    want = rate / np.sum(1 / resistances)
    text = model(2, "flow", 0.9, conductivity=0) + region(box=[[0, 0], [6, 4]]) + condition("right", pore_pressure=0)
    for index, (height, aperture) in enumerate(zip(heights, apertures)):
        text += (joint(f"j{index}", aperture=aperture) + probe(f"p{index}", [4, height], fracture=f"f{index}")
                 + fracture(f"f{index}", f"j{index}", polyline=[[1, height], [7, height]]))
    text += table("[[source]]", name="bore", well=[[1, 4], [1, 0.5]], water=rate, entry_resistance=resistance) + stage()
    for ranks in 1, 3:
        result = talus.run(text, ranks=ranks)
        yield close(f"{ranks} rank(s): well pressure", result.last("bore.well_pressure"), want, rel=1e-6)
        for index, own in enumerate(resistances):
            yield close(f"flow in fracture {index}", result.last(f"p{index}.flow"), want / own, rel=1e-6)
    text = model(3, "flow", 1.3, conductivity=0) + region(box=[[0, 0, 0], [6, 4, 4]])
    text += condition("sides", pore_pressure=0)
    for index, (height, aperture) in enumerate(zip(heights[:2], apertures)):
        text += joint(f"j{index}", aperture=aperture) + fracture(
            f"f{index}", f"j{index}", polygon=[[-1, -1, height], [7, -1, height], [7, 5, height], [-1, 5, height]])
        text += probe(f"p{index}", [3, 2, height], fracture=f"f{index}")
    result = talus.run(text + table("[[source]]", well=[[3, 2, 4], [3, 2, 0]], water=rate) + stage(), ranks=2)
    yield close("3D: the second fracture's pressure", result.last("p1.pore_pressure"), result.last("p0.pore_pressure"),
                rel=0.01)
    yield close("3D: outflow", result.last("sides.inflow"), -rate, rel=1e-6)


def injection(duration, rate=6e-7, permeability=1.35e-18, confining=1e7, **keys):
    """One wing of a hydraulic fracture in porous rock, 1 m long at first."""
    return (model(2, "mechanics flow", 6.4, **ROCK, permeability=permeability, porosity=0.1, biot=0.1, toughness=5e5)
            + region(box=[[0, -25], [25, 25]]) + around([0, 3.2], (0.4, 1), (0.1, 0.25))
            + joint(aperture=1e-5, friction=30) + fracture("wing", polyline=[[-1, 0], [1, 0]], grow=True)
            + table("[initial]", stress={"xx": -1.02 * confining, "yy": -confining})
            + condition("left", support="roller") + condition(["right", "bottom", "top"], support="fixed")
            + table("[[source]]", name="pump", at=[0, 0], fracture="wing", water=rate / 2)
            + stage("pumping", "transient", duration=duration, **keys))


@long
@check
def leak_off(talus, duration=3000.0, rate=6e-7, permeability=1.35e-18):
    """Rock takes most of a slow injection, by diffusion from each wall since the tip passed it (Carter 1957).

    Water also spreads ahead of the tip, which Carter's law leaves out: about the diffusion's depth over the length.
    """
    result = talus.run(injection(duration, rate, permeability, step=duration / 30))
    times, lengths = result.history("time"), result.history("wing.length")
    exposed = duration - np.r_[0, (times[1:] + times[:-1]) / 2]
    pressure = result.last("pump.well_pressure")
    coefficient = pressure * np.sqrt(permeability * 0.1 / 2.2e9 / (np.pi * 1e-3))
    leaked = 4 * coefficient * np.diff(lengths, prepend=0) @ exposed**0.5
    between_walls = np.sqrt(np.pi) * result.last("wing.k1") * lengths[-1] ** 1.5 / MODULUS
    yield at_least("length", lengths[-1], 2)
    yield at_most("share of the water between the walls", between_walls / (rate * duration / 2), 0.3)
    yield close("water in the rock", rate * duration / 2 - between_walls, leaked, rel=0.12)
    yield at_most("water balance error", result.stage("pumping", "balance.water.error"), 1e-6)


def bridge(steps, load=1.3e6):
    """A notch in a pulled strip, whose tip has a joint ahead of it."""
    return (model(2, "mechanics", 0.125, **ROCK, toughness=5e5) + region(box=[[0, -1], [2, 1]]) + JOINT
            + fracture("notch", polyline=[[-0.1, 0.02], [0.5, 0.03]], grow=True)
            + fracture("joint", polyline=[[1.1, -0.3], [1.2, 0.4]]) + condition("bottom", support="fixed")
            + condition("top", load=-load) + probe("lip", [0.1, 0.3])
            + stage("growth", "crack_growth", increment=0.15, steps=steps))


@check
def meeting(talus):
    """A tip ends on the joint that it meets, at the same place on any ranks (the run on one rank)."""
    one, three = (talus.run(bridge(9), ranks=ranks) for ranks in (1, 3))
    names = [entry["fracture"] for entry in one.stage("growth", "tips")]
    yield holds("only the joint has tips", names == ["joint", "joint"])
    yield close("the notch's length", one.summary("cover.fracture_area.notch"), 1.15, abs=0.02)
    yield close("steps", one.stage("growth", "steps"), 6)
    for column in "lip.uy", "notch.length":
        yield close(f"three ranks: {column}", three.last(column), one.last(column), rel=1e-6)


@check
def freed_block(talus):
    """A crack cuts an overhang off: the run ends in a collapse, or a dynamic stage lets it fall (Newton's laws)."""
    text = (model(2, "mechanics", 0.25, gravity=9.81, **ROCK, toughness=1e5) + region(box=[[0, 0], [3, 1]]) + JOINT
            + fracture("notch", polyline=[[0.9, 1.1], [0.9, 0.55]], grow=True) + condition("left", support="fixed")
            + probe("end", [2, 0.5]) + stage("growth", "crack_growth", increment=0.2, steps=9))
    fallen = talus.run(text, expect=3)
    yield holds("the message tells of a collapse", "collapse in stage" in fallen.stderr)
    yield close("blocks", fallen.summary("cover.blocks"), 2)
    result = talus.run(text + stage("fall", "dynamic", duration=0.3, step=0.005, scheme="generalized_alpha",
                                    large_displacement=True))
    yield holds("a warning tells of it", "no equilibrium" in result.stderr)
    yield close("drop", -result.last("end.uy"), 9.81 * 0.3**2 / 2, rel=0.1)


@long
@check
def stopped_growth(talus):
    """Growth by load and by injection goes on from checkpoints, on changing ranks (the uninterrupted run)."""
    pulled = bridge(9).replace("size = 0.125", "size = 0.04")
    for text, rows in (pulled, 2), (injection(1500, step=125, output_every=375), 3):
        whole, path, stops = talus.run(text, ranks=2), talus.write(text), 0
        for ranks in cycle((2, 1, 3)):
            result = interrupt(talus, path, signal.SIGUSR1, rows, ranks)
            if result.status != 4:
                break
            stops += 1
        yield holds(f"it stopped {stops} times, and ended with status {result.status}",
                    stops > 1 and result.status == 0)
        yield from same_results(result, whole)

"""Idealisations, sources, initial states and the passage from stage to stage, against closed forms."""

import numpy as np

from cover import Lines, model, region, regions, table
from harness import at_most, check, close, misfit

YOUNG, POISSON = 2e7, 0.3
OEDOMETRIC = YOUNG * (1 - POISSON) / ((1 + POISSON) * (1 - 2 * POISSON))
SHIFT = (0.37, 0.21, 0.43)


def clay(name="clay", **keys):
    return table(f"[material.{name}]", **{"density": 2000, "young": YOUNG, "poisson": POISSON, "porosity": 0.4,
                                          "conductivity": 1e-7} | keys)


def condition(on, **keys):
    return table("[[condition]]", on=on, **keys)


def stage(name, kind="steady", **keys):
    return table("[[stage]]", name=name, type=kind, **keys)


def column(physics, dimension=2, gravity=0, space="plane_strain", **material):
    """2 m wide and 5 m high, with a probe on its top and a line up its middle."""
    plan = [1.0] * (dimension - 1)
    return (model(space if dimension == 2 else "3d", physics, 0.9, SHIFT[:dimension], gravity) + clay(**material)
            + regions([region("body", "clay", box=[[0] * dimension, [2] * (dimension - 1) + [5]])])
            + table("[probe.surface]", at=plan + [5]) + Lines([(plan + [0], plan + [5])]).text)


CONFINED = condition("bottom", support="fixed") + condition("sides", support="roller")
HEIGHTS = np.linspace(0, 5, 41)


@check
def plane_stress(talus, load=1e5):
    """A saturated sheet under load is in uniaxial stress, first undrained and then drained (Biot 1941)."""
    result = talus.run(
        column(["mechanics", "flow"], space="plane_stress") + table("[fluid]", bulk_modulus=np.inf)
        + condition(["bottom", "left"], support="roller") + condition("top", load=load)
        + condition("top", pore_pressure=0, stages=["drained"])
        + stage("undrained", "transient", duration=1, step=1) + stage("drained"))
    yield close("undrained pressure", result.last("surface.pore_pressure", "undrained"), load / 3, rel=1e-6)
    yield close("undrained effective stress across", result.last("surface.szz", "undrained"), load / 3, rel=1e-6)
    yield close("undrained settlement", -result.last("surface.uy", "undrained"),
                5 * load * (1 + POISSON) / (1.5 * YOUNG), rel=1e-6)
    yield close("drained settlement", -result.last("surface.uy"), 5 * load / YOUNG, rel=1e-6)
    yield close("drained spreading", result.last("surface.ux"), POISSON * load / YOUNG, rel=1e-6)


@check
def dipping_beds(talus, along=4e-5, across=1e-5, dip=25):
    """A uniform gradient in dipping beds drives a flux that is turned towards the dip (Darcy's law)."""
    sin, cos = np.sin(np.radians(dip)), np.cos(np.radians(dip))
    for dimension, keys in (2, {"conductivity": [along, across]}), (
            3, {"conductivity": [2e-5, along, across], "dip_direction": 90}):
        result = talus.run(column(["flow"], dimension, 9.81, dip=dip, **keys) + stage("steady")
                           + condition(["sides", "top", "bottom"], head={"formula": "20 - 0.1 * x"}), ranks=2)
        want = 0.1 * np.array([along * cos**2 + across * sin**2, (across - along) * sin * cos])
        got = [result.last("surface.qx"), result.last("surface.q" + "xyz"[dimension - 1])]
        yield at_most(f"{dimension}D: flux misfit", misfit(got, want), 1e-6)


@check
def initial_stress(talus):
    """Ground whose initial stress and pore pressure carry its weight does not move (equilibrium)."""
    for dimension, space in (2, "plane_strain"), (2, "axisymmetric"), (3, "3d"):
        up = "xyz"[dimension - 1]
        stress = {axis * 2: {"formula": f"{9810 * (1 if axis == up else 0.7)} * ({up} - 5)"} for axis in "xyz"}
        layer = region("layer", "stiff", inside=True, box=[[-1] * dimension, [3] * (dimension - 1) + [2.2]])
        result = talus.run(column(["mechanics"], dimension, 9.81, space) + clay("stiff", young=50 * YOUNG)
                           + regions([layer]) + CONFINED + table("[initial]", water_table=5, stress=stress)
                           + stage("rest"))
        yield at_most(f"{space}: displacement (m)", misfit(result.line("line0", "u" + up), 0, 1), 1e-9)
        yield at_most(f"{space}: lateral stress misfit",
                      misfit(result.line("line0", "sxx"), 0.7 * 9810 * (HEIGHTS - 5)), 1e-6)


@check
def reset_displacement(talus, pushed=0.01):
    """Displacement counts from a reset, stress stays, and a later support holds the ground where it is (Hooke)."""
    result = talus.run(
        column(["mechanics"], gravity=9.81) + CONFINED + condition("top", uy=-pushed, stages=["pushed"])
        + stage("weight", reset_displacement=True) + stage("idle") + stage("pushed"))
    weight = 2000 * 9.81
    yield close("settlement under its weight", -result.last("surface.uy", "weight"), weight * 12.5 / OEDOMETRIC,
                rel=1e-6)
    yield close("movement in an idle stage", result.last("surface.uy", "idle"), 0, abs=1e-10)
    yield at_most("stress misfit when pushed",
                  misfit(result.line("line0", "syy"), weight * (HEIGHTS - 5) - OEDOMETRIC * pushed / 5), 1e-6)


@check
def sources(talus, rate=1e-9, force=3e3):
    """Water and force throughout a region, and a point load (one-dimensional closed forms; equilibrium)."""
    result = talus.run(
        column(["mechanics", "flow"], 3, biot=0.4) + CONFINED + condition("bottom", pore_pressure=0)
        + table("[[source]]", region="body", water=rate, stages=["water"])
        + table("[[source]]", region="body", force=[0, 0, -force], stages=["force"])
        + table("[[source]]", at=[0.7, 1.1, 5], force=[0, 0, -force], stages=["point"])
        + stage("water") + stage("force") + stage("point"), ranks=2)
    yield close("outflow", -result.last("bottom.inflow", "water"), 20 * rate, rel=1e-6)
    yield close("head at the top", result.last("surface.head", "water"), rate * 12.5 / 1e-7, rel=0.01)
    yield close("settlement", -result.last("surface.uz", "force"), force * 12.5 / OEDOMETRIC, rel=1e-6)
    yield close("reaction to the point load", result.last("bottom.fz", "point"), force, rel=1e-6)


@check
def ponding(talus, depth=0.2):
    """Heavy rain ponds to the given depth, and the rest runs off (Darcy's law)."""
    result = talus.run(column(["flow"], gravity=9.81) + condition("bottom", pore_pressure=0)
                       + condition("top", rain=1e-6, ponding=depth) + stage("steady"))
    intake = 2 * 1e-7 * (5 + depth) / 5
    yield close("surface pressure", result.last("surface.pore_pressure"), 9810 * depth, rel=1e-6)
    yield close("intake", result.last("top.inflow"), intake, rel=1e-6)
    yield close("runoff", result.stage("steady", "balance.water.runoff"), 2e-6 - intake, rel=1e-6)


@check
def dry_layer(talus):
    """Ground without pore water seals, and bears the pressure of the water beneath it (equilibrium)."""
    cap = region("cap", "concrete", inside=True, box=[[-1, 3.1], [3, 6]])
    result = talus.run(column(["mechanics", "flow"]) + clay("concrete", conductivity=0) + regions([cap]) + CONFINED
                       + condition("bottom", pore_pressure=1e5) + condition("top", pore_pressure=0) + stage("steady"))
    yield close("flow through it", result.last("top.inflow"), 0, abs=1e-20)
    yield close("heave", result.last("surface.uy"), 3.1 * 1e5 / OEDOMETRIC, rel=1e-6)

"""Permeability that follows strain, stress, heat and the flow itself."""

import numpy as np
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.optimize import brentq

from cover import model, region, regions, table
from harness import at_least, at_most, check, close, holds, misfit
from seepage import balanced, condition, transient

HEIGHT, VISCOSITY, UNIT_WEIGHT = 2.0, 1e-3, 9810.0
STEADY = table("[[stage]]", name="steady", type="steady")
CONFINED = condition("bottom", support="fixed") + condition("sides", support="roller")


def column(physics, materials, space="plane_strain", cells=40, shift=0.37):
    """Equally thick layers from the base up, with the line probe `axis` and the point `middle` in the lowest."""
    across = [0] * (2 if space == "3d" else 1)
    width = [2.3 * HEIGHT / cells] * len(across)
    centre = [side / 2 for side in width]
    levels = np.linspace(0, HEIGHT, len(materials) + 1)
    return (model(space, physics, HEIGHT / cells, shift)
            + "".join(table(f"[material.m{index}]", **keys) for index, keys in enumerate(materials))
            + regions([region(f"layer{index}", f"m{index}", box=[across + [levels[index]], width + [levels[index + 1]]])
                       for index in range(len(materials))])
            + table("[probe.axis]", **{"from": centre + [0], "to": centre + [HEIGHT], "points": 41})
            + table("[probe.middle]", at=centre + [levels[1] / 2]))


def driven(pressure, **keys):
    return condition("bottom", pore_pressure=pressure, **keys) + condition("top", pore_pressure=0, **keys)


def flux_of(result, stage=None):
    """Of the last step, per area."""
    volume = sum(result.summary("cover.volume").values())
    return result.last("bottom.inflow", stage) * HEIGHT / volume


def oedometric(young, poisson):
    return young * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson))


def kirchhoff(label, result, pressure, permeability):
    """Where permeability is a function of pressure, its integral over pressure is linear in height."""
    levels = np.linspace(0, pressure, 2001)
    potential = cumulative_trapezoid(permeability(levels), levels, initial=0)
    want = np.interp(np.linspace(potential[-1], 0, 41), potential, levels)
    yield close(f"{label}: flux", flux_of(result), potential[-1] / (VISCOSITY * HEIGHT), rel=0.003)
    yield at_most(f"{label}: pressure misfit", misfit(result.line("axis", "pore_pressure"), want), 0.003)


@check
def compacted_column(talus, young=2e6, porosity=0.35, load=2.4e5, pressure=1.8e5):
    """Seepage up a loaded column, whose pores shrink most at the outlet (Kozeny and Carman; Kirchhoff's transform)."""
    def law(level):
        strain = (level - load) / oedometric(young, 0.3)
        pores = (porosity + strain) / (1 + strain)
        return 1e-14 * (pores / porosity) ** 3 * ((1 - porosity) / (1 - pores)) ** 2

    soil = dict(young=young, poisson=0.3, porosity=porosity, permeability=1e-14,
                permeability_law={"model": "kozeny_carman"})
    loads = CONFINED + condition("top", load=load) + driven(pressure)
    for space, cells, ranks in ("plane_strain", 40, 1), ("axisymmetric", 40, 1), ("3d", 20, 2):
        result = talus.run(column(["mechanics", "flow"], [soil, soil], space, cells) + loads + STEADY, ranks=ranks)
        yield from kirchhoff(space, result, pressure, law)
    yield close("the flux that a probe reads", result.last("middle.qz"), flux_of(result), rel=0.05)
    result = talus.run(column(["mechanics", "flow"], [soil]) + loads + transient(3e7))
    yield from kirchhoff("after consolidation", result, pressure, law)
    yield balanced(result)


@check
def stress_and_heat(talus, per_stress=0.25e-6, load=30e6, pressure=20e6, per_kelvin=-0.07):
    """Rock tightens with mean effective stress, also where it yields, and with heat (Darcy's law, integrated)."""
    rock = dict(young=8e9, poisson=0.3, porosity=0.1, biot=0.8, permeability=5e-17,
                permeability_law={"model": "exponential", "per_stress": per_stress})
    loads = CONFINED + condition("top", load=load) + driven(pressure) + STEADY
    result = talus.run(column(["mechanics", "flow"], [rock]) + loads)
    yield from kirchhoff("elastic", result, pressure, lambda p: 5e-17 * np.exp(per_stress * 13 / 21 * (0.8 * p - load)))
    # Both lateral stresses stay within twice the cohesion of the axial one.
    result = talus.run(column(["mechanics", "flow"], [rock | {"strength": {"model": "tresca", "cohesion": 1.5e6}}],
                              cells=100) + loads)
    yield from kirchhoff("yielding", result, pressure, lambda p: 5e-17 * np.exp(per_stress * (0.8 * p - load + 2e6)))

    marble = dict(porosity=0.002, permeability=2e-20, thermal={"conductivity": 2.8, "heat_capacity": 2.3e6},
                  permeability_law={"model": "exponential", "per_kelvin": per_kelvin, "temperature": 15})
    result = talus.run(column(["flow", "heat"], [marble]) + driven(2e6) + condition("bottom", temperature=40)
                       + condition("top", temperature=15) + STEADY)
    resistance = HEIGHT / 2e-20 * np.expm1(-25 * per_kelvin) / (-25 * per_kelvin)
    yield close("heat: flux", flux_of(result), 2e6 / (VISCOSITY * resistance), rel=0.003)


@check
def what_ground_remembers(talus, load=8e6):
    """Crushing and damage stay when the load is gone, and a `permeability` stage finds them (their formulas)."""
    ground = dict(young=1e9, poisson=0.25, porosity=0.449, permeability=7e-13)
    crushing = {"model": "crushing", "residual_porosity": 0.16, "stress": 4.78e6, "per_porosity": 9.45}
    damage = {"model": "weibull_damage", "scale": 2e6, "shape": 3, "friction": 10, "linear": -1, "quadratic": 2.6}
    sine = np.sin(np.radians(10))
    broken = 1 - np.exp(-((2 / 3 / np.sqrt(3) - 5 / 3 * sine / np.sqrt(9 + 3 * sine**2)) * load / 2e6) ** 3)
    want = np.exp(9.45 * 0.289 * np.expm1(-load / 4.78e6)) * np.exp(-broken + 2.6 * broken**2)
    result = talus.run(
        column(["mechanics", "flow"], [ground | {"permeability_law": [crushing, damage]}], cells=8) + CONFINED
        + condition("top", load=load, stages=["loaded"]) + driven(1)
        + "".join(table("[[stage]]", name=name, type=kind)
                  for name, kind in (("loaded", "steady"), ("unloaded", "steady"), ("test", "permeability"))))
    for stage in "loaded", "unloaded":
        yield close(f"{stage}: damage", result.last("middle.damage", stage), broken, rel=1e-5)
        yield close(f"{stage}: factor", result.last("middle.permeability_factor", stage), want, rel=1e-5)
        yield close(f"{stage}: flux", flux_of(result, stage), 7e-13 * want / (VISCOSITY * HEIGHT), rel=1e-4)
    yield close("equivalent permeability", result.stage("test", "permeability")[1][1], 7e-13 * want, rel=1e-4)


@check
def flow_in_rubble(talus, permeability=1e-7, grain_size=0.02, rate=0.5, pressure=4e4):
    """Water towards a well, and gas up a column, against inertia too (Forchheimer's law, integrated)."""
    inertia = 1.75 * 0.6 / (0.4**3 * grain_size)
    rubble = dict(porosity=0.4, permeability=permeability,
                  permeability_law={"model": "forchheimer", "grain_size": grain_size})
    radii = np.linspace(1, 5, 41)
    result = talus.run(model("axisymmetric", ["flow"], 0.05, 0.37) + table("[material.rock]", **rubble)
                       + regions([region("ring", box=[[1, 0], [5, 0.2]])])
                       + condition("left", inflow=-rate / (2 * np.pi)) + condition("right", pore_pressure=0) + STEADY
                       + table("[probe.ray]", **{"from": [1, 0.1], "to": [5, 0.1], "points": 41}))
    flow = rate / (2 * np.pi)
    want = -VISCOSITY / permeability * flow * np.log(5 / radii) - 1e3 * inertia * flow**2 * (1 / radii - 1 / 5)
    yield at_most("well: pressure misfit", misfit(result.line("ray", "pore_pressure"), want), 0.003)
    yield at_most("well: Newton iterations", result.stage("steady", "newton_iterations"), 12)

    dry = rubble | {"retention": {"model": "van_genuchten", "alpha": 10, "n": 4}}
    result = talus.run(column(["gas"], [dry]) + table("[initial]", pore_pressure=-1e6)
                       + condition("bottom", gas_pressure=pressure) + condition("top", gas_pressure=0) + STEADY)
    drive = 0.029 / (8.314462 * 293.15) * ((101325 + pressure) ** 2 - 101325**2) / (2 * HEIGHT)
    mass = brentq(lambda mass: 1.8e-5 / permeability * mass + inertia * mass**2 - drive, 0, 1e3)
    yield close("gas: mass flux", result.last("bottom.gas_inflow") / (2.3 * HEIGHT / 40), mass, rel=0.003)


@check
def washout(talus, conductivity=1e-5, head=6.0, rate=2e-5, critical=0.8, duration=1e5):
    """Fines leave a layer until the one over it takes the head (an ordinary differential equation)."""
    sand = dict(porosity=0.3, conductivity=conductivity)
    law = {"model": "washout", "fines": 0.2, "rate": rate, "critical_gradient": critical}

    def factor(lost):
        return (1 + 0.2 / 0.3 * lost) ** 3

    def gradient(lost):
        return 2 * head / HEIGHT / (1 + factor(lost))

    lost = solve_ivp(lambda _, lost: rate * (1 - lost) * np.maximum(gradient(lost) - critical, 0), [0, duration], [0],
                     rtol=1e-9, atol=1e-12).y[0, -1]
    case = column(["flow"], [sand | {"permeability_law": law}, sand], cells=8) + driven(UNIT_WEIGHT * head) + STEADY
    for label, keys, tolerance in ("fixed steps", {"step": duration / 200}, 0.003), ("adaptive steps", {}, 0.03):
        result = talus.run(case + transient(duration, **keys))
        yield close(f"{label}: fines lost", result.last("middle.fines_lost"), lost, rel=tolerance)
        yield close(f"{label}: flux", flux_of(result), conductivity * factor(lost) * gradient(lost), rel=tolerance)
        yield balanced(result)
    yield holds("a steady stage takes no fines", result.last("middle.fines_lost", "steady") == 0)


@check
def rough_joint(talus, stiffness=2e10, load=16e6):
    """A rough joint closes, and conducts by its hydraulic aperture (Xiong, Jiang and Chen 2018; the cubic law)."""
    roughness = {"model": "contact_area", "mean_aperture": 1.67e-3, "fractal_dimension": 1.458,
                 "contact": [[0, 0], [5e-4, 0.0701], [8e-4, 0.1575], [1e-3, 0.2476]]}
    result = talus.run(
        model("plane_strain", ["mechanics", "flow"], 0.25, 0.37)
        + table("[material.rock]", young=5e10, poisson=0.2, conductivity=0)
        + regions([region("core", box=[[0, 0], [1, 1]])])
        + table("[joint.rough]", roughness=roughness, friction=40, normal_stiffness=stiffness)
        + table("[[fracture]]", name="split", joint="rough", polyline=[[-1, 0.5], [2, 0.5]])
        + CONFINED + condition("top", load=load) + condition("left", pore_pressure=100)
        + condition("right", pore_pressure=0) + STEADY)
    aperture = 0.4100 * (1.67e-3 - load / stiffness)
    yield close("discharge", result.last("left.inflow"), aperture**3 / (12 * VISCOSITY) * 100, rel=0.002)


def eroding_bank(days):
    """Unsaturated ground that yields and loses fines, over rock with a joint, and fill that is placed later."""
    laws = [{"model": "kozeny_carman"}, {"model": "forchheimer", "coefficient": 1e9},
            {"model": "washout", "fines": 0.1, "rate": "2 1/d", "critical_gradient": 0.1}]
    return (model("plane_strain", ["mechanics", "flow"], 1.0, 0.37, gravity=9.81)
            + table("[material.silt]", dry_density=1600, young=5e6, poisson=0.3, porosity=0.4, conductivity=1e-5,
                    retention={"model": "van_genuchten", "alpha": 0.5, "n": 2}, permeability_law=laws,
                    strength={"model": "mohr_coulomb", "cohesion": 1.2e4, "friction": 25, "dilation": 10})
            + table("[material.rock]", density=2300, young=2e8, poisson=0.2, porosity=0.1, conductivity=2e-6,
                    permeability_law={"model": "exponential", "per_stress": 1e-5})
            + regions([region("bank", "silt", polygon=[[0, 2], [16, 2], [10, 6], [0, 6]]),
                       region("base", box=[[0, 0], [18, 2]]),
                       region("fill", "silt", polygon=[[0, 6], [8, 6], [6, 7], [0, 7]])])
            + table("[joint.plain]", aperture=1e-4, friction=35, normal_stiffness=1e10, shear_stiffness=1e10)
            + table("[[fracture]]", name="joint", joint="plain", polyline=[[3, 0.7], [14, 1.4]])
            + table("[initial]", water_table=3) + CONFINED + condition("left", head=5.5)
            + condition("ground", seepage_face=True) + STEADY
            + table("[[stage]]", name="early", type="transient", duration="1 d", step="6 h")
            + transient(f"{days} d", step="6 h", add=["fill"], output_every="12 h")
            + table("[checkpoint]", every="12 h") + table("[probe.toe]", at=[14.2, 2.6])
            + table("[probe.rock]", at=[9, 0.4]))


@check
def ranks_and_restart(talus):
    """An eroding bank is the same on three ranks, and when it is stopped and goes on (an unbroken run on one rank)."""
    whole = talus.run(eroding_bank(1))
    yield at_least("fines lost at the toe", whole.last("toe.fines_lost"), 0.1)
    yield holds("the loss outlasts construction", np.all(np.diff(whole.history("toe.fines_lost")) >= 0))
    yield balanced(whole)
    path = talus.write(eroding_bank(0.5))
    talus.run(path)
    path.write_text(eroding_bank(1))
    resumed = talus.run(path, args=["--restart"])
    spread = talus.run(eroding_bank(1), ranks=3)
    for label, result in ("restarted", resumed), ("three ranks", spread):
        worst = max(misfit(result.history(name), whole.history(name)) for name in (
            "toe.fines_lost", "toe.permeability_factor", "toe.uy", "rock.permeability_factor", "left.inflow"))
        yield at_most(f"{label}: misfit", worst, 1e-5)

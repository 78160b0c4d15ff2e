"""Fractures with rain, wells, construction, yield and loose blocks, and the equivalent permeability."""

import re

import numpy as np

from fractures import (VISCOSITY, WATER_WEIGHT, condition, csv_text, direction, fracture, joint, line, model, probe,
                       refine, region, rock_slope, stage, table, tan, transmissivity)
from harness import at_most, check, close, holds, misfit

ROCK = {"density": 2500, "young": 5e9, "poisson": 0.25}


def sheet(dimension, start, end, width=3):
    """The keys of a fracture through an (x, z) trace, which in 3D runs past the model along y."""
    (x0, z0), (x1, z1) = start, end
    return ({"polyline": [start, end]} if dimension == 2 else
            {"polygon": [[x0, -1, z0], [x1, -1, z1], [x1, width + 1, z1], [x0, width + 1, z0]]})


def point(dimension, x, z, y=1.3):
    return [x, z] if dimension == 2 else [x, y, z]


def block(dimension, length, height, width=3):
    return region(box=[point(dimension, 0, 0, 0), point(dimension, length, height, width)])


@check
def equivalent_permeability(talus, matrix=1e-15, apertures=(1e-4, 2e-4)):
    """Through-going fractures in porous rock give the permeability tensor of Snow (1969)."""
    traces = np.array([[[0, 1], [10, 5]], [[3, 6], [5, 0]]])
    for dimension in (2, 3):
        case = model(dimension, "flow", 0.9, gravity=9.81, permeability=matrix, porosity=0.1) + block(dimension, 10, 6)
        wanted = matrix * np.eye(dimension)
        for index, (trace, aperture) in enumerate(zip(traces, apertures)):
            case += joint(f"j{index}", aperture=aperture)
            case += fracture(f"f{index}", f"j{index}", **sheet(dimension, *trace))
            along = trace[1] - trace[0]
            normal = np.array(point(dimension, -along[1], along[0], 0)) / np.linalg.norm(along)
            wanted += aperture**3 / 12 * np.linalg.norm(along) / 60 * (np.eye(dimension) - np.outer(normal, normal))
        result = talus.run(case + stage("tensor", "permeability"), ranks=dimension - 1)
        yield at_most(f"{dimension}D misfit", misfit(result.stage("tensor", "permeability"), wanted), 1e-3)


@check
def well_in_a_fracture(talus, aperture=3e-4, rate=1e-4, radius=10.0):
    """A well in a level fracture draws down the head with the logarithm of distance (Thiem 1906)."""
    rim = radius * direction(np.arange(48) * 7.5).T
    result = talus.run(
        model(3, "flow", 0.6, conductivity=0) + region(top=1, bottom=0, outline=rim) + joint(aperture=aperture)
        + fracture("bed", disk={"center": [0, 0, 0.45], "normal": [0, 0, 1], "radius": 2 * radius})
        + condition("sides", head=20) + table("[[source]]", at=[0, 0, 0.45], fracture="bed", water=-rate) + stage()
        + line("out", [2, 1, 0.45], [8, 4, 0.45], 13, fracture="bed"), ranks=2)
    distances = np.hypot(result.line("out", "x"), result.line("out", "y"))
    drawdown = rate / (2 * np.pi * transmissivity(aperture)) * np.log(radius / distances)
    yield at_most("drawdown misfit", misfit(20 - result.line("out", "head"), drawdown), 0.01)
    yield close("inflow", result.last("sides.inflow"), rate, rel=1e-6)


@check
def rain_fills_a_joint(talus, aperture=1e-3, rain=1e-4, duration=2e4):
    """Rain trickles down an empty joint in tight rock, and fills it from its tip at the rate at which it falls."""
    for dimension in (2, 3):
        result = talus.run(
            model(dimension, "flow", 0.25 * (dimension - 1), gravity=9.81, conductivity=0) + block(dimension, 2, 5)
            + joint(aperture=aperture) + fracture("joint", **sheet(dimension, [1.1, 0.5], [1.1, 6]))
            + table("[initial]", water_table=0) + condition("top", rain=rain)
            + stage("rain", "transient", duration=duration, step=duration / 20)
            + stage("overflow", "transient", duration=2 * duration, step=duration / 5)
            + probe("low", point(dimension, 1.1, 1), fracture="joint")
            + probe("high", point(dimension, 1.1, 4), fracture="joint"), ranks=dimension - 1)
        label = f"{dimension}D"
        yield close(f"{label} level, to a cell", result.last("low.head", "rain"), 0.5 + rain * duration,
                    abs=0.25 * (dimension - 1))
        yield close(f"{label} pressure above it", result.last("high.pore_pressure", "rain"), 0, abs=1e-6)
        yield close(f"{label} level when full", result.last("low.head", "overflow"), 5, abs=0.01)
        yield at_most(f"{label} water balance error", result.stage("rain", "balance.water.error"), 1e-6)


@check
def fracture_in_unsaturated_rock(talus, conductivity=1e-6, aperture=1e-3, along=1e-3, suction=1.5, alpha=1.0):
    """Under a unit gradient, an upright fracture conducts at the relative conductivity of the rock beside it."""
    result = talus.run(
        model(2, "flow", 0.3, gravity=9.81, conductivity=conductivity, porosity=0.2,
              retention={"model": "gardner", "alpha": alpha}) + block(2, 2, 4)
        + joint(aperture=aperture, conductivity=along) + fracture("joint", polyline=[[0.9, -1], [0.9, 5]])
        + condition(["top", "bottom"], pore_pressure=-WATER_WEIGHT * suction) + stage())
    yield close("inflow", result.last("top.inflow"), np.exp(-alpha * suction) * (2 * conductivity + aperture * along),
                rel=1e-3)


@check
def loose_block(talus):
    """A block that hangs under a roof on joints without strength is named, with its place."""
    for dimension in (2, 3):
        result = talus.run(
            model(dimension, "mechanics", 1.1, gravity=9.81, **ROCK) + block(dimension, 10, 6) + joint(friction=30)
            + fracture("a", **sheet(dimension, [3, -1], [5.5, 4]))
            + fracture("b", **sheet(dimension, [7, -1], [4.5, 4]))
            + condition("sides", support="fixed" if dimension == 2 else "roller")
            + condition("top", support="fixed") + stage(), ranks=dimension - 1, expect=3)
        found = re.search(r"the block.*? \(([^)]*)\)", result.stderr)
        yield holds(f"{dimension}D: the message names a block", found)
        if found:
            x, *_, z = map(float, found[1].split(","))
            yield holds(f"{dimension}D: its place is in the wedge", 3.5 <= x <= 6.5 and 0 <= z <= 3)


@check
def lost_fractures(talus):
    """Fractures outside the model or of no size are named in warnings, and rows of a file by their lines."""
    result = talus.run(
        model(2, "flow", 1, conductivity=1e-8, porosity=0.1) + block(2, 4, 4) + joint(aperture=1e-4)
        + fracture("far", polyline=[[7, 0], [9, 4]]) + fracture("dot", polyline=[[1, 1], [1, 1]])
        + fracture("map", file="map.csv"), {"map.csv": "x1,y1,x2,y2\n0,1,4,2\n5,5,6,6\n"}, command="check", ranks=2)
    for words in ('"far"', '"dot"', "(line 3)"):
        yield close(f"warnings with {words}", result.stderr.count(words), 1)


@check
def excavation_frees_a_wedge(talus, height=20.0, face=60.0, dip=35.0, unit_weight=26e3, cohesion=45e3, friction=32.0):
    """A wedge that an excavation lays bare, in rock that could yield, has the safety factor of Hoek & Bray (1981)."""
    cos, sin = direction(dip)
    weight = unit_weight * height**2 / 2 * (1 / tan(dip) - 1 / tan(face))
    factor = (cohesion * height / sin + weight * cos * tan(friction)) / (weight * sin)
    foot = -height / 4
    cut = region("cut", polygon=[[foot / tan(face), foot], [height / tan(face), height], [-8, height], [-8, foot]])
    case = rock_slope(height, face, dip, unit_weight, cohesion, friction).replace(
        '[[stage]]\nname = "gravity"', cut + stage("before") + '[[stage]]\nname = "gravity"\nremove = ["cut"]')
    strength = 'material.rock.strength={model="mohr_coulomb", cohesion=2e6, friction=45, dilation=45}'
    for label, args in (("elastic", ()), ("with a strength", ("--set", strength))):
        result = talus.run(case + condition("left", support="roller"), args=args, ranks=2)
        yield close(f"{label}: from joint forces", result.stage("gravity", "fracture_safety.plane"), factor, rel=0.01)
        yield close(f"{label}: by strength reduction", result.stage("safety", "safety_factor"), factor, rel=0.01)


@check
def sealed_joint_takes_the_load(talus, stiffness=1e10, aperture=1e-3, load=1e6, modulus=2.2e9):
    """Water that cannot leave a soft joint shares a sudden load with it, and squeezes out as the cubic law lets it."""
    result = talus.run(
        model(2, "mechanics flow", 0.3, conductivity=0, **ROCK) + block(2, 2, 2)
        + joint(aperture=aperture, friction=30, normal_stiffness=stiffness, permeability=1e-9 * VISCOSITY)
        + fracture("bed", polyline=[[0, 1.1], [2, 1.1]]) + condition(["sides", "bottom"], support="roller")
        + condition("top", load=load) + condition("left", pore_pressure=0, stages=["drained"])
        + stage("sealed", "transient", duration=1, step=1) + stage("drained", "transient", duration=1e6)
        + probe("middle", [1, 1.1], fracture="bed"))
    yield close("undrained pressure", result.last("middle.pore_pressure", "sealed"),
                load / (1 + stiffness * aperture / modulus), rel=1e-4)
    yield close("drained closure", -result.last("middle.opening"), load / stiffness, rel=1e-3)
    yield close("water squeezed out", result.stage("drained", "balance.water.out"), 2 * load / stiffness, rel=0.01)


@check
def blocky_slope(talus, dip=12.0, friction=30.0):
    """Blocks on bedding without cohesion shift and jam, and slide only once its friction is that of its dip."""
    rows = [(0, z, 30, z + 30 * tan(dip)) for z in (8, 15, 22)] + [(x, 30, x + 4, 6) for x in (7, 14, 21)]
    case = (model(2, "mechanics", 3.5, gravity=9.81, **ROCK)
            + region(polygon=[[0, 0], [30, 0], [30, 30], [16, 30], [3, 6], [0, 6]])
            + joint(friction=friction, normal_stiffness=2e10, shear_stiffness=8e9) + fracture("set", file="set.csv")
            + condition("bottom", support="fixed") + condition("sides", support="roller") + stage()
            + stage("safety", "safety"))
    strength = 'material.rock.strength={model="von_mises", yield_stress=1e9}'
    for label, ranks, args in (("elastic", 1, ()), ("on 3 ranks", 3, ()), ("with a strength", 1, ("--set", strength))):
        result = talus.run(case, {"set.csv": csv_text("x1,y1,x2,y2", rows)}, ranks=ranks, args=args)
        yield close(f"{label}: factor", result.stage("safety", "safety_factor"), tan(friction) / tan(dip), abs=0.01)


@check
def random_networks_drain(talus):
    """Random joints in a slope of tight rock settle under two levels and rain, and keep their water in a drawdown."""
    outline = [[0, 0], [60, 0], [60, 30], [45, 30], [10, 10], [0, 10]]
    for dimension, size, intensity, seeds in ((2, 1.5, 0.3, (1, 2, 3)), (3, 4, 0.08, (1,))):
        shape = {"polygon": outline} if dimension == 2 else {"extrude": {"polygon": outline, "y": [0, 15]}}
        for seed in seeds:
            keys = {"intensity": intensity, "fisher": 20, "length": 22}
            result = talus.run(
                model(dimension, "flow", size, gravity=9.81, conductivity=0) + region(**shape) + joint(aperture=2e-4)
                + fracture("beds", generate=keys | {"seed": seed, "dip": 10})
                + fracture("steep", generate=keys | {"seed": 10 + seed, "dip": 75})
                + table("[series.level]", points=[[0, 18], [2000, 11]]) + condition("right", reservoir=24)
                + condition("ground", reservoir={"series": "level"}, rain=1e-3)
                + stage() + stage("fall", "transient", duration=2000, step=200)
                + line("inside", point(dimension, 30, 5, 7), point(dimension, 58, 5, 7), 30, fracture="beds"))
            label = f"{dimension}D, seed {seed}"
            for name in ("steady", "fall"):
                yield at_most(f"{label}: balance error, {name}", result.stage(name, "balance.water.error"), 1e-6)
            yield at_most(f"{label}: highest head", result.line("inside", "head").max(), 30)


@check
def injection_jacks_a_joint(talus, half_length=4.0, young=2e10, poisson=0.25, stress=5e6, volume=4e-3):
    """Water pumped into a closed joint in tight rock opens it to the volume of Sneddon & Elliott's (1946) crack."""
    tip = half_length * direction(20)
    result = talus.run(
        model(2, "mechanics flow", 16, young=young, poisson=poisson, conductivity=0)
        + refine("crack", (2, 10), (0.5, 2), (0.06, 0)) + region(box=[[-80, -80], [80, 80]])
        + joint(aperture=5e-5, friction=30) + fracture("crack", polyline=[-tip, tip])
        + table("[initial]", stress={"xx": -stress, "yy": -stress})
        + condition(["sides", "top", "bottom"], support="roller")
        + table("[[source]]", at=[0, 0], fracture="crack", water=volume / 100, stages=["pump"])
        + stage("pump", "transient", duration=100, step=20) + stage("rest", "transient", duration=1e4, step=5e3)
        + probe("well", [0, 0], fracture="crack"))
    yield close("net pressure", result.last("well.pore_pressure") - stress,
                volume * young / (2 * np.pi * half_length**2 * (1 - poisson**2)), rel=0.03)
    yield at_most("water balance error", result.stage("pump", "balance.water.error"), 1e-6)


@check
def well_joins_fractures(talus, aperture=1e-3, rate=1e-4, resistance=1e8):
    """A blind fracture on a well takes no steady water, and has the pressure that drives all of it down an open one."""
    for ranks in (1, 3):
        result = talus.run(
            model(2, "flow", 0.25, conductivity=0) + block(2, 10, 10) + joint(aperture=aperture)
            + fracture("open", polyline=[[2, 1.3], [11, 1.3]]) + fracture("blind", polyline=[[2, 8.3], [8, 8.3]])
            + condition("right", pore_pressure=0) + stage() + probe("end", [7, 8.3], fracture="blind")
            + table("[[source]]", name="bore", well=[[4, 1], [4, 9]], water=rate, entry_resistance=resistance),
            ranks=ranks)
        wanted = rate * (resistance + 6 * WATER_WEIGHT / transmissivity(aperture))
        yield close(f"{ranks} ranks: in the well", result.last("bore.well_pressure"), wanted, rel=0.01)
        yield close(f"{ranks} ranks: in the blind fracture", result.last("end.pore_pressure"),
                    result.last("bore.well_pressure"), rel=1e-6)


@check
def first_guess_leaves_no_yield(talus, stress=2e6):
    """A joint opens under injection, so rock stays elastic that the pressure of the closed joint would make yield."""
    def injected(**strength):
        return talus.run(
            model(2, "mechanics flow", 1, young=1e9, poisson=0.25, porosity=0.1, permeability=1e-16, **strength)
            + block(2, 10, 4) + joint(aperture=2e-4, friction=45, normal_stiffness=1e10, shear_stiffness=1e10)
            + fracture("bed", polyline=[[-1, 2.3], [11, 2.3]])
            + table("[initial]", stress=dict.fromkeys(["xx", "yy", "zz"], -stress))
            + condition(["sides", "bottom"], support="roller") + condition("top", load=stress)
            + condition("right", pore_pressure=0) + table("[[source]]", at=[0, 2.3], fracture="bed", water=1.27e-4)
            + stage(steps=4) + probe("near", [0.7, 1.2]))

    weak = injected(strength={"model": "mohr_coulomb", "cohesion": 2e4, "friction": 20, "dilation": 20})
    yield close("yielded share", weak.last("rock.yielded"), 0, abs=1e-9)
    yield close("heave", weak.last("near.uy"), injected().last("near.uy"), rel=1e-3)

"""Blocks that fly, slide, topple and strike each other. In a plane, points are x + iy."""

import signal

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from fractures import SHIFT, condition, fracture, joint, model, probe, region, stage, table
from harness import at_least, at_most, check, close, holds, long, misfit
from interruption import interrupt, same_numbers, table_of

GRAVITY, DENSITY = 9.81, 2600.0


def xy(points):
    return np.stack([np.real(points), np.imag(points)], axis=-1).round(12) + 0.0


def tan(degrees):
    return np.tan(np.radians(degrees))


def rock(size, shift=SHIFT, gravity=GRAVITY, dimension=2, physics="mechanics", **keys):
    material = {"density": DENSITY, "young": 20e9, "poisson": 0.25} | keys
    return model(dimension, physics, size, shift, gravity, **material)


def motion(duration, steps, name="motion", **keys):
    return stage(name, "dynamic", duration=duration, step=duration / steps, large_displacement=True, **keys)


def velocity(*formulas):
    return table("[initial]", velocity=[{"formula": formula} for formula in formulas])


def moved(result, name, stage=None):
    return result.history(f"{name}.ux", stage) + 1j * result.history(f"{name}.uy", stage)


def moved_in_space(result, name):
    return np.stack([result.history(f"{name}.u{axis}") for axis in "xyz"], axis=-1)


def energy(result, kind):
    return result.history(f"energy.{kind}")


def marks(centre, arm):
    return probe("centre", xy(centre)) + probe("mark", xy(centre + arm))


def turn_of(result, arm):
    """The arm from the centre to the mark, over what it was at first."""
    return 1 + (moved(result, "mark") - moved(result, "centre")) / arm


def stl(corners, faces):
    """A solid, by the four corners of each face."""
    facets = [corners[[face[0], face[side], face[side + 1]]].tolist() for face in faces for side in (1, 2)]
    loops = ["".join(f"vertex {x!r} {y!r} {z!r}\n" for x, y, z in facet) for facet in facets]
    text = "".join(f"facet normal 0 0 0\nouter loop\n{own}endloop\nendfacet\n" for own in loops)
    return f"solid\n{text}endsolid\n"


def slab_on_floor(length=4.0, size=0.3, shift=SHIFT, **keys):
    """A slab of 1 m by 0.4 m, on the joint `seat`."""
    outline = [[-0.5, -0.4], [length, -0.4], [length, 0], [1, 0], [1, 0.4], [0, 0.4], [0, 0], [-0.5, 0]]
    return (rock(size, shift, **keys) + region(polygon=outline) + fracture("seat", polyline=[[0, 0], [1, 0]])
            + condition("bottom", support="fixed") + marks(0.5 + 0.2j, 0.4))


@check
def thrown_bar(talus, spin=20.0, length=2.0, steps=200):
    """A thrown bar spins three turns without swelling, and its stress is the centrifugal one (Newton's laws)."""
    result = talus.run(
        rock(0.25, poisson=0) + region(box=[[-length / 2, -0.05], [length / 2, 0.05]]) + motion(1.0, steps)
        + marks(0, 0.9) + velocity(f"3 - {spin} * y", f"4 + {spin} * x"))
    time, turn = result.history("time"), turn_of(result, 0.9)
    path = (3 + 4j - 0.5j * GRAVITY * time) * time
    yield at_most("misfit of the path", misfit(xy(moved(result, "centre")), xy(path)), 1e-6)
    yield at_most("misfit of the turn", misfit(np.unwrap(np.angle(turn)), spin * time), 0.003)
    yield at_most("stretch", misfit(np.abs(turn), 1), 5e-5)
    pull, axis = DENSITY * spin**2 * length**2 / 8, turn[5:]
    for name, want in ("sxx", axis.real**2), ("syy", axis.imag**2), ("sxy", axis.real * axis.imag):
        yield at_most(f"misfit of the centre {name}", misfit(result.history(f"centre.{name}")[5:], pull * want), 0.02)
    mass = DENSITY * length * 0.1
    kinetic = mass / 2 * (np.abs(3 + 4j - 1j * GRAVITY * time) ** 2 + spin**2 * (length**2 + 0.01) / 12)
    yield at_most("misfit of the kinetic energy", misfit(energy(result, "kinetic"), kinetic), 0.02)
    yield at_most("misfit of the work", misfit(energy(result, "work"), kinetic), 0.001)


@check
def tumbling_brick(talus, edges=(1.0, 0.6, 0.3), spin=(0.5, 6.0, 0.5), duration=2.0):
    """A brick that spins about its middle axis flips over (Euler's equations)."""
    half, (p, q, r) = np.array(edges) / 2, spin
    inertia = np.sum(half**2) - half**2
    result = talus.run(
        rock(1.0, gravity=0, dimension=3) + region(box=[-half, half]) + motion(duration, 200) + probe("corner", half)
        + velocity(f"{q} * z - {r} * y", f"{r} * x - {p} * z", f"{p} * y - {q} * x"))

    def rates(_, state):
        own = state[:3]
        return [*(np.cross(inertia * own, own) / inertia), *np.cross(state[3:].reshape(3, 3), own).ravel()]

    time = result.history("time")
    found = solve_ivp(rates, [0, time[-1]], [*spin, *np.eye(3).ravel()], t_eval=time, rtol=1e-10, atol=1e-12)
    corner = half + moved_in_space(result, "corner")
    yield at_most("misfit of the corner's path", misfit(corner, found.y[3:].T.reshape(-1, 3, 3) @ half), 0.01)
    yield at_most("stretch", misfit(np.linalg.norm(corner, axis=1), np.linalg.norm(half)), 1e-5)


@check
def flush_joints(talus, speed=4.0, friction=15.0):
    """A slab slides to rest over the joints of a paved floor, and friction takes its energy (Coulomb)."""
    braking = GRAVITY * tan(friction)
    paving = "".join(fracture(f"gap{index}", polyline=[[x, -0.5], [x, 0]]) for index, x in enumerate((1.0, 1.7, 2.63)))
    result = talus.run(slab_on_floor(4.5) + joint(friction=friction) + paving + motion(0.1, 10, "jolt", shaking={
        "x": -speed / 0.1}) + motion(1.2 * speed / braking, 150))
    distance = speed**2 / (2 * braking) - speed * 0.05
    centre = moved(result, "centre")
    yield close("runout", centre[-1].real, distance, rel=0.002)
    yield at_most("lift or penetration (m)", np.max(np.abs(centre.imag)), 1e-4)
    yield close("work of friction", energy(result, "friction")[-1], 0.4 * DENSITY * braking * distance, rel=0.002)
    yield at_most("error of the books", abs(energy(result, "error")[-1] / energy(result, "work")[-1]), 0.002)


@check
def falling_ladder(talus, lean=30.0, height=1.0, width=0.3):
    """On a smooth, jointed floor a leaning block slides on its corner, and its centre falls straight (Lagrange)."""
    up = 1j * np.exp(-1j * np.radians(lean))
    corners = np.array([0, height * up, height * up + 1j * width * up, 1j * width * up]) + 1e-6j
    centre = corners.mean()
    paving = "".join(fracture(f"gap{index}", polyline=[[x, -0.5], [x, 0]]) for index, x in enumerate((-0.03, -0.11)))
    result = talus.run(
        rock(0.25) + joint(friction=0) + region("floor", box=[[-1, -0.3], [1, 0]]) + region(polygon=xy(corners))
        + paving + condition("bottom", support="fixed") + motion(0.42, 84) + marks(centre, 0.4 * up))
    radius, gyration = abs(centre), (height**2 + width**2) / 12

    def rates(_, state):
        sine, cosine = radius * np.sin(state[0]), radius * np.cos(state[0])
        return state[1], sine * (GRAVITY - cosine * state[1] ** 2) / (gyration + sine**2)

    time, first = result.history("time"), np.pi / 2 - np.angle(centre)
    turn = solve_ivp(rates, [0, time[-1]], [first, 0], t_eval=time, rtol=1e-10, atol=1e-12).y[0] - first
    yield at_least("way of the corner (m)", radius * (np.sin(first + turn[-1]) - np.sin(first)), 0.15)
    yield at_most("misfit of the turn", misfit(-np.angle(turn_of(result, 0.4 * up)), turn), 0.005)
    yield at_most("sideways drift (m)", np.max(np.abs(moved(result, "centre").real)), 1e-4)


@check
def toppling(talus, width=0.45, height=2.0, push=0.4, shift=SHIFT):
    """A slim block on a shaken floor turns about its toe (Housner 1963)."""
    outline = [[-1, -0.4], [1, -0.4], [1, 0], [0, 0], [0, height], [-width, height], [-width, 0], [-1, 0]]
    centre = (1j * height - width) / 2
    result = talus.run(
        rock(0.3, shift) + joint(friction=45) + region(polygon=outline)
        + fracture("seat", polyline=[[-width, 0], [0, 0]]) + condition("bottom", support="fixed")
        + motion(0.8, 100, shaking={"x": -push * GRAVITY}) + marks(centre, 0.8j))

    def rates(_, state):
        arm = centre * np.exp(-1j * state[0])
        return state[1], 0.75 * GRAVITY * (push * arm.imag + arm.real) / abs(arm) ** 2

    time = result.history("time")
    turn = solve_ivp(rates, [0, time[-1]], [0, 0], t_eval=time, rtol=1e-10, atol=1e-12).y[0]
    yield at_most("misfit of the turn", misfit(-np.angle(turn_of(result, 0.8j)), turn), 0.005)
    path = centre * (np.exp(-1j * turn) - 1)
    yield at_most("misfit of the path", misfit(xy(moved(result, "centre")), xy(path)), 0.005)


@check
def bullet(talus, speed=300.0):
    """A block that crosses ten times a plate's thickness in a step strikes it, and they go on as one (momentum)."""
    result = talus.run(
        rock(0.25, gravity=0, young=2e12) + joint(friction=20) + region("bullet", box=[[0, -0.2], [0.4, 0.2]])
        + region("plate", box=[[5, -0.4], [5.2, 0.4]]) + velocity(f"x < 2.5 ? {speed} : 0", "0") + motion(0.1, 15)
        + probe("bullet", [0.2, 0]) + probe("plate", [5.1, 0]))
    for name in "bullet", "plate":
        yield close(f"speed of the {name}", result.last(f"{name}.vx"), speed / 2, rel=0.002)
    gap = 4.6 + result.history("plate.ux") - result.history("bullet.ux")
    yield at_most("deepest penetration (m)", -gap.min(), 0.001)
    first = energy(result, "kinetic")[0]
    yield at_most("greatest kinetic energy over the first", energy(result, "kinetic").max() / first, 1 + 1e-6)
    yield close("energy lost in the impact", energy(result, "damped")[-1], first / 2, rel=0.005)


@check
def stays_at_rest(talus):
    """Bonded, compliant joints, one of which ends in a block, keep a settled slope and its tractions as they are."""
    result = talus.run(
        rock(1.0, young=2e9) + region(polygon=[[0, 0], [8, 0], [8, 6], [3, 6], [1, 1], [0, 1]])
        + joint(friction=15, cohesion=30e3, tension=40e3, normal_stiffness=5e9, shear_stiffness=2e9, dilation=5)
        + fracture("bed", polyline=[[0.5, 1.2], [8.5, 5]]) + fracture("cross", polyline=[[5, 7], [5.4, 1.3]])
        + condition("bottom", support="fixed") + table("[[source]]", fracture="bed", pore_pressure=5e3)
        + stage() + motion(0.2, 10) + probe("crest", [3.2, 5.8]) + probe("bed", [3.5, 2.6], fracture="bed"))
    settled = moved(result, "crest", "steady")[-1]
    yield at_most("movement over the settlement", np.max(np.abs(moved(result, "crest", "motion") / settled - 1)), 0.01)
    for name in "normal_stress", "shear_stress", "opening":
        yield close(name, result.last(f"bed.{name}"), result.last(f"bed.{name}", "steady"), rel=0.03)
    yield holds("the joint is still bonded", result.last("bed.state") == 0)


@check
def hanging_block(talus, weight=0.4 * DENSITY * GRAVITY):
    """A block hangs from a roof by a bond of twice its weight, and falls from one of half (statics; free fall)."""
    for share, fall in (2.0, 0.0), (0.5, GRAVITY * 0.2**2 / 2):
        result = talus.run(
            rock(0.3) + region(box=[[0, 0], [1, 0.8]]) + fracture("seat", polyline=[[-1, 0.4], [2, 0.4]])
            + joint(friction=30, cohesion=2 * share * weight, tension=share * weight)
            + condition("top", support="fixed") + motion(0.2, 10) + probe("block", [0.5, 0.2]))
        yield close(f"fall from {share:g} times the weight", -result.last("block.uy"), fall, abs=1e-4)


@check
def uplift(talus, friction=30.0, push=0.45, pressure=5e3, duration=0.8):
    """Water lifts a shaken slab over the length that is still on its joint, with flow and without (Terzaghi)."""
    mass = 0.4 * DENSITY

    def rates(_, state):
        return state[1], push * GRAVITY - tan(friction) * (GRAVITY - pressure * (1 - state[0]) / mass)

    for physics, keys in ("mechanics", {}), ("mechanics flow", {"conductivity": 0}):
        result = talus.run(
            slab_on_floor(2.0, 0.15, physics=physics, **keys) + joint(friction=friction, aperture=1e-4)
            + table("[[source]]", fracture="seat", pore_pressure=pressure)
            + motion(duration, 50, shaking={"x": -push * GRAVITY}))
        time = result.history("time")
        want = solve_ivp(rates, [0, time[-1]], [0, 0], t_eval=time, rtol=1e-10, atol=1e-12).y[0]
        yield at_most(f"{physics}: misfit of the slide", misfit(moved(result, "centre").real, want), 0.03)


@check
def sinking_block(talus):
    """A block that leaves its joint under a reservoir sinks with its buoyant weight, however it turns (Archimedes)."""
    result = talus.run(
        rock(0.3) + region(box=[[0, 0], [1, 0.8]]) + fracture("seat", polyline=[[-1, 0.3], [2, 0.6]])
        + joint(friction=30) + condition("top", support="fixed")
        + condition(["ground", "sides", "bottom"], reservoir=5, hydrodynamics="none")
        + table("[[source]]", fracture="seat", pore_pressure={"formula": "9810 * (5 - y)"})
        + motion(0.5, 25, draining_gap=1e-3) + probe("block", [0.52, 0.22]))
    yield close("fall", -result.last("block.uy"), GRAVITY * (1 - 1000 / DENSITY) * 0.5**2 / 2, rel=0.002)


@check
def wavy_walls(talus, amplitude=2e-4, shares=(0.2, 0.6)):
    """A wall with a sine wave of 2 m is pressed on a flat one, and the gap at its trough closes (Westergaard 1939)."""
    x = np.linspace(0, 1, 25)
    wall = xy(x + 1j * (amplitude * (1 - np.cos(np.pi * x)) + 1e-7))
    closing = np.pi * 20e9 / (2 * (1 - 0.25**2)) * amplitude / 2
    result = talus.run(
        rock(0.3, gravity=0) + table("[[cover.refine]]", box=[[0, -0.1], [1, 0.1]], size=0.075) + joint(friction=0)
        + region("flat", box=[[0, -2], [1, 0]]) + region("wavy", polygon=[*wall, [1, 2], [0, 2]])
        + condition(["bottom", "sides"], support="roller") + probe("flat", [1, -1e-5])
        + probe("wavy", [1, 2 * amplitude + 1e-5])
        + "".join(condition("top", load=share * closing, stages=[f"load{index}"]) + motion(1, 3, f"load{index}")
                  for index, share in enumerate(shares)))
    for index, share in enumerate(shares):
        gap = 2 * amplitude + result.last("wavy.uy", f"load{index}") - result.last("flat.uy", f"load{index}")
        cosine = np.sqrt(1 - share)
        want = 2 * amplitude * (cosine - share * np.log((1 + cosine) / np.sqrt(share)))
        yield close(f"gap under {share:g} of the closing load", gap, want, abs=0.03 * amplitude)


def skew_slide(steps, shift=SHIFT):
    return (rock(0.8, shift, dimension=3) + joint(friction=20)
            + region("floor", box=[[-0.3, -0.3, -0.3], [1.7, 1.4, 0]])
            + region(box=[[0, 0, 0], [0.6, 0.5, 0.3]]) + condition("bottom", support="fixed")
            + fracture("seat", polygon=[[0, 0, 0], [0.6, 0, 0], [0.6, 0.5, 0], [0, 0.5, 0]])
            + motion(0.9, steps, shaking={"x": -0.48 * GRAVITY, "y": -0.36 * GRAVITY})
            + probe("centre", [0.3, 0.25, 0.15]))


@check
def slide_in_space(talus):
    """In 3D a block slides off its joint, askew to its edges and to the cover (Coulomb)."""
    result = talus.run(skew_slide(15))
    way = GRAVITY * (0.6 - tan(20)) * result.history("time") ** 2 / 2
    yield at_most("misfit of the slide", misfit(moved_in_space(result, "centre"), np.outer(way, [0.8, 0.6, 0])), 0.002)


@check
def crossed_edges(talus, speed=30.0):
    """In 3D two bars strike edge on edge, far from any corner of a cell, and go on as one (momentum)."""
    corners = np.array([[0, -0.2], [0.2, 0], [0, 0.2], [-0.2, 0]])
    upper = np.array([[x, y, z + 5] for x in (-0.7, 0.7) for y, z in corners])
    faces = [(0, 1, 2, 3), (4, 7, 6, 5)] + [(i, i + 4, (i + 1) % 4 + 4, (i + 1) % 4) for i in range(4)]
    result = talus.run(
        rock(1.3, gravity=0, dimension=3) + joint(friction=20) + region("upper", solid="upper.stl")
        + region("lower", extrude={"polygon": corners, "y": [-0.7, 0.7]})
        + velocity("0", "0", f"z > 2.5 ? {-speed} : 0") + motion(0.2, 10)
        + probe("upper", [0, 0, 5]) + probe("lower", [0, 0, 0]), {"upper.stl": stl(upper, faces)})
    for name in "upper", "lower":
        yield close(f"speed of the {name} bar", -result.last(f"{name}.vz"), speed / 2, rel=0.002)
    gap = 4.6 + result.history("upper.uz") - result.history("lower.uz")
    yield at_most("deepest penetration (m)", -gap.min(), 1e-3)


@long
@check
def dropped_cube(talus, edge=0.5, tilt=(25, 15, 30)):
    """In 3D a tilted cube lands on its corner, tips over an edge and comes to rest on a face, on two ranks."""
    turn = Rotation.from_euler("xyz", tilt, degrees=True)
    corners = turn.apply(edge * (np.array(list(np.ndindex(2, 2, 2))) - 0.5)) + [0, 0, 0.7]
    faces = (0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)
    inner = 0.999 * (corners - [0, 0, 0.7]) + [0, 0, 0.7]
    result = talus.run(
        rock(0.7, dimension=3) + joint(friction=30) + region("floor", box=[[-0.9, -0.9, -0.3], [0.9, 0.9, 0]])
        + region(solid="cube.stl") + condition("bottom", support="fixed") + motion(1.2, 120)
        + "".join(probe(f"corner{index}", at) for index, at in enumerate(inner)), {"cube.stl": stl(corners, faces)},
        ranks=2, limit=900)
    heights = np.array([at[2] + result.history(f"corner{index}.uz") for index, at in enumerate(inner)])
    yield at_most("deepest penetration (m)", -heights.min(), 0.001)
    yield at_most("corners off a face at rest (m)", misfit(np.sort(heights[:, -1]), [0] * 4 + [edge] * 4, 1), 0.001)
    work = energy(result, "work")[-1]
    yield close("work", work, DENSITY * edge**3 * GRAVITY * (0.7 - edge / 2), rel=0.002)
    yield at_most("kinetic energy left, over the work", energy(result, "kinetic")[-1] / work, 1e-6)


def stack(steps):
    """Two slabs with water between them slide off a ledge, one after the other."""
    outline = [[-0.3, -0.8], [2.6, -0.8], [2.6, -0.5], [1.2, -0.5], [1.2, 0], [1, 0], [1, 0.6], [0, 0.6], [0, 0],
               [-0.3, 0]]
    return (rock(0.35, physics="mechanics flow", conductivity=0) + region(polygon=outline)
            + joint(friction=25, aperture=1e-3) + joint("smooth", friction=15, aperture=1e-3)
            + fracture("seat", polyline=[[0, 0], [1, 0]]) + fracture("bed", "smooth", polyline=[[-1, 0.3], [2, 0.3]])
            + condition("bottom", support="fixed") + table("[[source]]", fracture="bed", pore_pressure=1e3)
            + motion(0.8, steps, shaking={"x": -0.6 * GRAVITY}) + marks(0.5 + 0.45j, 0.4) + probe("lower", [0.5, 0.15]))


def same_motion(label, result, reference):
    got, want = ({name: values for name, values in table_of(own.folder / "history.csv")[1].items()
                  if name.split(".")[-1] in ("ux", "uy", "uz", "vx", "work", "kinetic", "friction")}
                 for own in (result, reference))
    return same_numbers(label, got, want)


@check
def stopped_and_shared(talus, steps=40):
    """Slabs that slide and tip off a ledge move alike on one rank, and when stopped and continued on three."""
    reference = talus.run(stack(steps))
    yield at_least("the upper slab's turn (degrees)", -np.angle(turn_of(reference, 0.4)[-1], deg=True), 5)
    path = talus.write(stack(steps))
    yield holds("the run is stopped on its way", interrupt(talus, path, signal.SIGTERM, steps // 3).status == 4)
    yield same_motion("continued on three ranks", talus.run(path, ranks=3, args=["--restart"]), reference)


@long
@check
def shared_in_space(talus):
    """A slide in 3D is the same on one rank and on three."""
    yield same_motion("on three ranks", talus.run(skew_slide(30), ranks=3), talus.run(skew_slide(30)))


@check
def refusals(talus):
    """What is not built for large displacement is refused by name."""
    case = slab_on_floor() + joint(friction=30)
    for words, text in (
        ("the blocks lie elsewhere", case + motion(1, 10) + stage()),
        ("have to damp impacts", case + motion(1, 10, scheme="newmark")),
        ("`absorbing` is not built", case + motion(1, 10) + condition("bottom", absorbing="viscous_spring")),
        ("reinforcement is not built", case + motion(1, 10) + table(
            "[[reinforcement]]", name="bolt", polyline=[[0.5, -0.2], [0.5, 0.3]], stiffness=1e8, capacity=1e5)),
        ("belongs with `large_displacement`", case + stage("motion", "dynamic", duration=1, step=0.1, draining_gap=1)),
    ):
        yield holds(words, words in " ".join(talus.run(text, command="check", expect=2).stderr.split()))

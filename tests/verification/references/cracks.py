"""Reference solutions for the checks in cracks.py. Points are complex numbers x + iy."""

import numpy as np


def kink(k1, k2):
    """The direction of greatest hoop stress (radians, anticlockwise) and the stress intensity in it."""
    angle = -2 * np.arctan2(2 * k2, k1 + np.hypot(k1, np.sqrt(8) * k2))
    return angle, np.cos(angle / 2) * (k1 * np.cos(angle / 2) ** 2 - 1.5 * k2 * np.sin(angle))


def _influence(points, direction, start, end):
    """Normal + i shear stress, over E', on planes through `points` from unit opening and slip of straight elements."""
    along = (end - start) / np.abs(end - start)
    near, far = (points[:, None] - start) / along, (points[:, None] - end) / along
    first, second = (1 / far - 1 / near) / (8 * np.pi), (1 / near**2 - 1 / far**2) / (8 * np.pi)
    turn = (direction[:, None] / along) ** 2
    return [2 * (b * first).real + turn * ((np.conj(b) - b) * first - 2j * near.imag * b * second) for b in (1, -1j)]


def _solve(nodes, images, traction):
    """Opening and slip (times E') of the elements between `nodes` that cancel a normal + i shear stress."""
    start, end = nodes[:-1], nodes[1:]
    middle, direction = (start + end) / 2, (end - start) / np.abs(end - start)
    opening = slip = 0
    for image in images:
        mirrored = (image(1j) / image(1)).imag  # -1 for a reflection, which reverses slip
        by_opening, by_slip = _influence(middle, direction, image(start), image(end))
        opening, slip = opening + by_opening, slip + mirrored * by_slip
    matrix = np.block([[opening.real, slip.real], [opening.imag, slip.imag]])
    return np.linalg.solve(matrix, -np.r_[traction.real, traction.imag]).reshape(2, -1)


HALF_TURN = (lambda z: z, lambda z: -z)
TWO_MIRRORS = (lambda z: z, lambda z: -z, np.conj, lambda z: -np.conj(z))


def intensities(path, images, sxx, syy, element):
    """(k1, k2) of an open crack in an infinite plane under remote stress; add any pressure in it to both stresses.

    `path` runs from the crack's centre to its tip, and `images` complete the pattern. Displacement discontinuities
    (Crouch 1976); with equal constant elements the last one's jump is K sqrt(8 length) / E'. The error is of first
    order in the elements' length, and is extrapolated away.
    """
    def estimate(split):
        pieces = [np.linspace(a, b, split * round(abs(b - a) / element) + 1)[1:] for a, b in zip(path, path[1:])]
        chords = np.diff(nodes := np.concatenate([path[:1], *pieces]))
        jumps = _solve(nodes, images, (sxx + syy) / 2 + (syy - sxx) / 2 * (chords / np.abs(chords)) ** 2)
        return jumps[:, -1] / np.sqrt(8 * abs(chords[-1]))

    return 2 * estimate(2) - estimate(1)


def growth(centre, tip, images, sxx, syy, increment, steps, parts=12):
    """A tip's places, and (k1, k2) at each, as it advances in the direction of greatest hoop stress."""
    path, factors = [centre, tip], []
    for _ in range(steps + 1):
        factors.append(intensities(path, images, sxx, syy, increment / parts))
        heading = (path[-1] - path[-2]) / abs(path[-1] - path[-2])
        path.append(path[-1] + increment * heading * np.exp(1j * kink(*factors[-1])[0]))
    return np.array(path[1:-1]), np.array(factors)


def edge_crack(depth):
    """K_I / (stress sqrt(pi a)) for a crack through the share `depth` of a strip, within 0.5 % (Tada 1973)."""
    angle = np.pi * depth / 2
    return np.sqrt(np.tan(angle) / angle) * (0.752 + 2.02 * depth + 0.37 * (1 - np.sin(angle)) ** 3) / np.cos(angle)


def kgd_toughness(modulus, toughness, rate, time):
    """Half-length, and opening and net pressure at the well, for an inviscid fluid; `rate` feeds both wings."""
    length = (modulus * rate * time / (2 * np.sqrt(np.pi) * toughness)) ** (2 / 3)
    pressure = toughness / np.sqrt(np.pi * length)
    return length, 4 * pressure * length / modulus, pressure


def kgd_viscosity(modulus, viscosity, rate, time):
    """The same for rock without toughness (Adachi & Detournay 2002)."""
    strain = (12 * viscosity / (modulus * time)) ** (1 / 3)
    scale = np.sqrt(rate * time / strain)
    return 0.6152 * scale, 1.1260 * strain * scale, 0.5450 * strain * modulus

"""The three problems of examples/peers, as meshes and numbers for other programs. N, mm and MPa.

Nodes are numbered from 1, across the section first, which suits band and skyline solvers best.
"""

import itertools
import math
from dataclasses import dataclass, field


class Grid:
    """Squares or cubes of one size. Cells and nodes are named by their integer coordinates."""

    SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]

    def __init__(self, size, cells):
        self.size = size
        is_solid = len(cells[0]) == 3
        self.offsets = [(*xy, z) for z in (0, 1) for xy in self.SQUARE] if is_solid else self.SQUARE
        places = sorted({corner for cell in cells for corner in self.corners(cell)})
        self.number = dict(zip(places, itertools.count(1)))

    def corners(self, cell):
        return [tuple(map(sum, zip(cell, offset))) for offset in self.offsets]

    def nodes(self):
        """Each node's number and position."""
        return [(n, [self.size * i for i in place]) for place, n in self.number.items()]

    def connect(self, cells):
        return [[self.number[corner] for corner in self.corners(cell)] for cell in cells]


def box(*ranges):
    return list(itertools.product(*ranges))


class Cantilever:
    """P1: 80 x 20 x 20 elastic bricks, clamped at one end and sheared at the other."""

    modulus, poisson_ratio, traction = 30000.0, 0.2, -2.5

    def __init__(self):
        cells = box(range(80), range(20), range(20))
        grid = Grid(10.0, cells)
        self.nodes, self.bricks = grid.nodes(), grid.connect(cells)
        self.clamped = [grid.number[place] for place in box([0], range(21), range(21))]
        self.tip = grid.number[80, 10, 10]
        self.forces = {}
        for (j, k), (a, b) in itertools.product(box(range(20), range(20)), Grid.SQUARE):
            node = grid.number[80, j + a, k + b]
            self.forces[node] = self.forces.get(node, 0.0) + self.traction * grid.size**2 / 4


@dataclass
class Beam:
    """A beam in plane stress whose `pushed` nodes go down by `deflection`."""

    grid: Grid
    concrete: list
    thickness: float
    modulus: float
    tensile_strength: float
    fracture_energy: float
    held_in_x: list
    held_in_y: list
    pushed: list
    deflection: float
    tolerance: float
    # Without a strength, compression is linear.
    compressive_strength: float = None
    crushing_energy: float = None
    plates: list = field(default_factory=list)
    bars: list = field(default_factory=list)
    poisson_ratio = 0.2
    steps = 50
    plate_modulus, plate_poisson_ratio = 200000.0, 0.3
    bar_area, bar_modulus, yield_strength = 1294.0, 218000.0, 555.0

    def tension(self):
        """Points (strain, stress) of the exponential softening, smeared over one element."""
        decay_strain = self.fracture_energy / (self.tensile_strength * self.grid.size)
        exponents = [(i / 19) ** 2 for i in range(61)]
        stresses = [self.tensile_strength * math.exp(-x) for x in exponents]
        return [(s / self.modulus + x * decay_strain, s) for x, s in zip(exponents, stresses)]

    def compression(self):
        """Points (strain, stress) of the two parabolas, from the elastic limit on."""
        strength = self.compressive_strength
        if strength is None:
            return [(strain, self.modulus * strain) for strain in (0.01, 0.02)]
        peak = 5 * strength / (3 * self.modulus)
        span = 1.5 * self.crushing_energy / (self.grid.size * strength)
        tenths = [i / 10 for i in range(11)]
        rise = [(peak * (1 - 0.8 * y), strength * (1 - 2 * y * y / 3)) for y in reversed(tenths)]
        return rise + [(peak + span * y, strength * max(1 - y * y, 0.01)) for y in tenths[1:]]


def notched_beam():
    """P2."""
    cells = sorted(set(box(range(161), range(16))) - set(box([80], range(8))))
    grid = Grid(12.5, cells)
    node = grid.number
    return Beam(
        grid, grid.connect(cells), thickness=50.0,
        modulus=30000.0, tensile_strength=3.33, fracture_energy=0.124,
        held_in_x=[node[0, 0]], held_in_y=[node[0, 0], node[161, 0]],
        pushed=[node[80, 16], node[81, 16]], deflection=1.0, tolerance=0.75,
    )  # fmt: skip


def reinforced_beam():
    """P3: one half, with x from midspan."""
    cells = box(range(82), range(22))
    plates = box(range(4), range(22, 24)) + box(range(70, 76), range(-2, 0))
    grid = Grid(25.0, cells + plates)
    node = grid.number
    return Beam(
        grid, grid.connect(cells), thickness=310.0,
        modulus=28000.0, tensile_strength=1.8, fracture_energy=0.128,
        compressive_strength=22.6, crushing_energy=32.0, plates=grid.connect(plates),
        bars=[(node[i, j], node[i + 1, j]) for j, i in box((2, 5), range(82))],
        held_in_x=[node[0, j] for j in range(25)], held_in_y=[node[73, -2]],
        pushed=[node[0, 24]], deflection=10.0, tolerance=167.0,
    )  # fmt: skip

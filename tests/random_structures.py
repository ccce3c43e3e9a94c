"""Seeded random structures for property tests: `random_structure(family, seed)` for each family of `FAMILIES`.

They stand on a lattice of 4 by 3 (by 4) cells, so most lengths are whole numbers and no node lies within a member.
About a quarter are mechanisms. Heat and settlement come only where no inextensible member can resist them.
"""

import itertools
import random
import string
from dataclasses import replace

from sympy import Rational, S

from structdsl.model.structure import Kind
from tests.crosscheck.sketch import Link, Patch, Push, Sketch, Warmth, vector

_CELL = (4, 3, 4)
_SHARES = (Rational(1, 4), Rational(1, 3), S.Half, Rational(3, 4))
_UP = vector(0, 1, 0)
_FORCE_AXES = {Kind.PLANE: (0, 1), Kind.GRILLAGE: (2,), Kind.SPACE: (0, 1, 2)}
_COUPLE_AXES = {Kind.PLANE: (2,), Kind.GRILLAGE: (0, 1), Kind.SPACE: (0, 1, 2)}
_SPRINGS = {
    Kind.PLANE: (("ky",), ("kx", "ky"), ("kr",)),
    Kind.GRILLAGE: (("kz",), ("krx", "kry")),
    Kind.SPACE: (("kz",), ("kx", "ky")),
}


def random_structure(family, seed):
    return FAMILIES[family](random.Random(f"{family} {seed}"))


def beam(rng):
    ends = itertools.accumulate([0] + [rng.randint(2, 6) for _ in range(rng.randint(1, 4))])
    nodes = dict(zip(string.ascii_uppercase, (vector(x, 0, 0) for x in ends), strict=False))
    links = tuple(Link(a, b, EI=rng.randint(1, 4)) for a, b in itertools.pairwise(nodes))
    supports = {node: rng.choice(["fixed", "pinned", _UP, _UP]) for node in nodes if rng.random() < 0.7}
    sketch = _with_joints(rng, Sketch(Kind.PLANE, nodes, links, supports))
    return _with_strains(rng, _with_loads(rng, sketch, force_axes=(1,)), lengthwise=False)


def plane_frame(rng):
    sketch = _grown(rng, Kind.PLANE, axes=2, bar_share=0.15)
    rollers = [_UP, _UP, vector(1, 0, 0), vector(-3, 4, 0) / 5]
    return _finished(rng, sketch, ["fixed"] * 5 + ["pinned"] * 4 + rollers + ["guided"], rng.randint(2, 3))


def grillage(rng):
    return _finished(rng, _grown(rng, Kind.GRILLAGE, axes=2), ["fixed", "fixed", "pinned"], rng.randint(1, 3))


def space_frame(rng):
    sketch = _grown(rng, Kind.SPACE, axes=3, bar_share=0.1)
    return _finished(rng, sketch, ["fixed"] * 4 + ["pinned", vector(0, 0, 1)], rng.randint(2, 3))


def truss(rng):
    """A row of panels, each with no diagonal, one or two."""
    panels = rng.randint(1, 3)
    pairs = [((i, 0, 0), (i, 1, 0)) for i in range(panels + 1)]
    for i in range(panels):
        pairs += [((i, j, 0), (i + 1, j, 0)) for j in (0, 1)]
        pairs += rng.sample([((i, j, 0), (i + 1, 1 - j, 0)) for j in (0, 1)], rng.choice([0, 1, 1, 1, 1, 1, 2]))
    sketch = _on_lattice(rng, Kind.PLANE, pairs, bar_share=1)
    far = rng.choice(list(sketch.nodes)[2:])
    supports = {"A": "pinned", far: rng.choice(["pinned", _UP, _UP, vector(3, 4, 0) / 5])}
    return _with_strains(rng, _with_loads(rng, replace(sketch, supports=supports)), lengthwise=True)


def space_truss(rng):
    """Each raised node stands on two to four bars, to the ground or to earlier nodes."""
    ground = [(i, j, 0) for i in (0, 1) for j in (0, 1)]
    points, pairs = list(ground), []
    for i, j, _ in rng.sample(ground, rng.randint(1, 2)):
        pairs += [(foot, (i, j, 1)) for foot in rng.sample(points, rng.choice([2, 3, 3, 3, 4, 4]))]
        points.append((i, j, 1))
    sketch = _on_lattice(rng, Kind.SPACE, pairs, bar_share=1)
    supports = {node: "pinned" for node, position in sketch.nodes.items() if position[2] == 0}
    return _with_strains(rng, _with_loads(rng, replace(sketch, supports=supports)), lengthwise=True)


FAMILIES = {family.__name__: family for family in (beam, plane_frame, truss, grillage, space_frame, space_truss)}


def _grown(rng, kind, axes, bar_share=0):
    """Grows member by member from the origin, now and then along a diagonal or closing a loop."""
    points, pairs = [(0, 0, 0)], []
    count = rng.randint(2, 5)
    while len(pairs) < count:
        start = rng.choice(points[-3:])
        moving = (0, 1) if rng.random() < 0.25 else (rng.randrange(axes),)
        end = tuple(value + rng.choice([-1, 1, 1]) * (axis in moving) for axis, value in enumerate(start))
        if (start, end) not in pairs and (end, start) not in pairs:
            pairs.append((start, end))
            points += [end] * (end not in points)
    return _on_lattice(rng, kind, pairs, bar_share)


def _on_lattice(rng, kind, pairs, bar_share):
    names = dict(zip(dict.fromkeys(itertools.chain(*pairs)), string.ascii_uppercase, strict=False))
    nodes = {name: vector(*(i * size for i, size in zip(point, _CELL, strict=True))) for point, name in names.items()}
    stretches = kind is not Kind.GRILLAGE and rng.random() < 0.5
    links = []
    for pair in pairs:
        ends = [names[point] for point in rng.sample(pair, 2)]
        axial, twisting = 10 * rng.randint(1, 4), None if kind is Kind.PLANE else rng.randint(1, 3)
        bending = Link(*ends, EI=rng.randint(1, 4), EA=axial if stretches else None, GJ=twisting)
        links.append(Link(*ends, EA=axial) if rng.random() < bar_share else bending)
    return Sketch(kind, nodes, tuple(links))


def _finished(rng, sketch, choices, count):
    outermost = sorted(sketch.nodes, key=lambda node: len(sketch.links_at(node)) + 2 * rng.random())
    sketch = replace(sketch, supports={node: rng.choice(choices) for node in outermost[:count]})
    sketch = _with_loads(rng, _with_joints(rng, sketch))
    if sketch.kind is Kind.GRILLAGE or all(link.EA for link in sketch.links):
        return _with_strains(rng, sketch, lengthwise=sketch.kind is not Kind.GRILLAGE)
    return sketch


def _with_joints(rng, sketch):
    hinges, springs = {}, {}
    for node in sketch.nodes:
        bending = [link for link in sketch.links_at(node) if not link.is_bar]
        if len(bending) > 1 and rng.random() < 0.2:
            hinges[node] = rng.choice([None, rng.choice(bending).other(node)])
        elif bending and node not in sketch.supports and rng.random() < 0.2:
            springs[node] = dict.fromkeys(rng.choice(_SPRINGS[sketch.kind]), Rational(rng.randint(1, 6), 2))
    return replace(sketch, hinges=hinges, springs=springs)


def _random_vector(rng, axes):
    chosen = rng.sample(axes, rng.randint(1, len(axes)))
    return vector(*(rng.choice([-5, -3, -2, -1, 1, 2, 4]) * (axis in chosen) for axis in range(3)))


def _with_loads(rng, sketch, force_axes=None):
    force_axes, couple_axes = force_axes or _FORCE_AXES[sketch.kind], _COUPLE_AXES[sketch.kind]
    free = [node for node in sketch.nodes if node not in sketch.supports] or list(sketch.nodes)
    loads = [Push(rng.choice(free), _random_vector(rng, force_axes))]
    for node in sketch.nodes:
        if sketch.turns_with_a_member(node) and rng.random() < 0.15:
            loads.append(Push(node, _random_vector(rng, couple_axes), is_couple=True))
    for link in (link for link in sketch.links if not link.is_bar):
        if rng.random() < 0.35:
            is_couple = rng.random() < 0.3
            size = _random_vector(rng, couple_axes if is_couple else force_axes)
            loads.append(Push(link.ends, size, is_couple, rng.choice(_SHARES)))
        if rng.random() < 0.45:
            extent = (S.Zero, S.One) if rng.random() < 0.6 else sorted(rng.sample([S.Zero, *_SHARES, S.One], 2))
            size = _random_vector(rng, force_axes)
            loads.append(Patch(link.ends, *extent, size, size * rng.choice([1, 1, 1, 0, 2, -1])))
    return replace(sketch, loads=tuple(loads))


def _with_strains(rng, sketch, lengthwise):
    """Settlements, heat and misfit. Only if `lengthwise` may they change a member's length."""
    settlements, warmth = {}, []
    for node, support in sketch.supports.items():
        if support != "guided" and rng.random() < 0.2:
            direction = vector(*sketch.kind.up) if isinstance(support, str) else support
            settlements[node] = direction * rng.choice([-2, -1, 1])
    for link in sketch.links:
        if rng.random() < 0.15:
            gradient = 0 if link.is_bar or sketch.kind is Kind.SPACE else rng.choice([-2, 1, 3])
            rise, excess = rng.choice([(3, 0), (-2, 0), (0, Rational(1, 5))]) if lengthwise else (0, 0)
            warmth.append(Warmth(link.ends, rise, gradient, excess))
    return replace(sketch, settlements=settlements, loads=sketch.loads + tuple(warmth))

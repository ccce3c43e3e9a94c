"""Builds models without the compiler, and puts claims about them to the cross-check."""

from itertools import pairwise

from sympy import ImmutableMatrix, S, symbols

from structdsl.crosscheck.structure import StructureCheck
from structdsl.model import structure as parts
from structdsl.model.geometry import FREEDOMS, Direction, X
from structdsl.model.places import Chain, Leg, OnChain, Side
from structdsl.model.problem import Approach
from structdsl.model.structure import Kind
from tests.crosscheck.sketch import ALPHA, Patch, Push

L, R, P, w, a, k, EI, EA, GJ = symbols("L R P w a k EI EA GJ", positive=True)
POINT = {L: 1.7, R: 2.3, P: 3.1, w: 0.9, a: 0.6, k: 4.3, EI: 5.9, EA: 77.0, GJ: 2.9}

RIGHT, UP, OUT, ABOUT_X, ABOUT_Y, ANTICLOCKWISE = FREEDOMS.values()
DOWN = UP.reversed()
_HELD = {"fixed": tuple(FREEDOMS), "pinned": ("ux", "uy", "uz"), "guided": ("ux", "rz"), "roller": ("uy",)}
_SPRINGS = {"kx": RIGHT, "ky": UP, "kz": OUT, "kr": ANTICLOCKWISE, "krx": ABOUT_X, "kry": ABOUT_Y}


def direction(*components, rotational=False):
    vector = ImmutableMatrix([*components, 0, 0][:3])
    return Direction(tuple(vector / vector.norm()), rotational)


def build(nodes, members, supports, *loads, kind=Kind.PLANE, **more):
    """`members` maps "A-B" to its items, and `supports` a node to a word or to the one direction that it holds."""
    places = {name: ImmutableMatrix([*position, 0, 0][:3]) for name, position in nodes.items()}

    def member(name, items):
        start, end = name.split("-")
        exact = {key: S(value) if type(value) is int else value for key, value in items.items()}
        return parts.Member(start, end, **{"length": (places[end] - places[start]).norm(), **exact})

    def restraints(held):
        return tuple(FREEDOMS[name] for name in _HELD[held] if name in kind.freedoms) if held in _HELD else (held,)

    return parts.Structure(
        kind,
        tuple(parts.Node(name, tuple(position)) for name, position in places.items()),
        tuple(member(name, items) for name, items in members.items()),
        tuple(parts.Support(node, restraints(held)) for node, held in supports.items()),
        loads=loads,
        **more,
    )


def alike(names, **items):
    return dict.fromkeys(names.split(), items)


def span(supports, *loads, **items):
    return build({"A": (0,), "B": (L,)}, {"A-B": {"EI": EI, **items}}, supports, *loads)


def uniform(member="A-B", length=L, size=w, way=DOWN, **more):
    return parts.DistributedLoad(member, S.Zero, S(length), S(size), way, **more)


def chain(structure, name):
    nodes = tuple(name.split("-"))
    legs = []
    for start, end in pairwise(nodes):
        (member,) = (m for m in structure.members_at(start) if end in (m.start, m.end))
        legs.append(Leg(member.name, member.length, backwards=member.start != start))
    return Chain(nodes, tuple(legs))


def on(structure, name, distance, side=Side.EITHER):
    return OnChain(chain(structure, name), S(distance), side)


def checker(structure, point=POINT, **approach):
    return StructureCheck(structure, Approach(**approach), point)


def verdicts(check, query, *claimed):
    return [comparison.agrees for comparison in check.compare(query, [S(claim) for claim in claimed])]


def confirm(check, query, claim):
    """The claim passes, and the same claim 0.01 % off, or with the other sign, does not."""
    (comparison,) = check.compare(query, [S(claim)])
    assert comparison.agrees and comparison.error < 1e-9, comparison
    for wrong in [claim * S(10001) / 10000, -claim] if claim != 0 else [S.One / 10000]:
        assert verdicts(check, query, wrong) == [False]


def numerical(check, query):
    return check.compare(query, [S.Zero])[0].numerical


def model_of(sketch):
    loads = [part for load in sketch.loads for part in _loads(sketch, load)]
    loads += [parts.Settlement(node, size.norm(), direction(*size)) for node, size in sketch.settlements.items()]
    hinges = [
        parts.Hinge(node, tuple(m.name for m in sketch.links_at(node) if not m.is_bar and sketch.is_hinged(m, node)))
        for node in sketch.hinges
    ]
    springs = [parts.Spring(at, _SPRINGS[key], k) for at, items in sketch.springs.items() for key, k in items.items()]
    return build(
        sketch.nodes,
        {m.name: {"EI": m.EI, "EA": m.EA, "GJ": m.GJ, "is_bar": m.is_bar} for m in sketch.links},
        {node: held if isinstance(held, str) else direction(*held) for node, held in sketch.supports.items()},
        *loads,
        kind=sketch.kind,
        hinges=tuple(hinges),
        springs=tuple(springs),
    )


def _loads(sketch, load):
    if isinstance(load.on, str):
        return [parts.NodeLoad(load.on, load.size.norm(), direction(*load.size, rotational=load.is_couple))]
    name, length = "-".join(load.on), sketch.length(load.on)
    if isinstance(load, Push):
        way = direction(*load.size, rotational=load.is_couple)
        return [parts.PointLoad(name, load.share * length, load.size.norm(), way)]
    if isinstance(load, Patch):
        sizes = zip(load.at(X / length), (RIGHT, UP, OUT), strict=True)
        return [parts.DistributedLoad(name, load.start * length, load.end * length, *s) for s in sizes if s[0] != 0]
    return [parts.Heat(name, ALPHA, S(load.rise), S(load.gradient)), parts.Misfit(name, S(load.excess))]

"""A plain description of a structure in exact numbers, which can be transformed and written as `.sd` text."""

from dataclasses import dataclass, field, replace

from sympy import ImmutableMatrix, Rational, S, atan

from structdsl.model.structure import Kind

ALPHA = Rational(1, 10)


def vector(x, y, z):
    return ImmutableMatrix([x, y, z])


@dataclass(frozen=True)
class Link:
    """A member, or a bar if it has no EI. A member with no EA is inextensible."""

    start: str
    end: str
    EI: int | None = None
    EA: int | None = None
    GJ: int | None = None

    @property
    def is_bar(self):
        return self.EI is None

    @property
    def ends(self):
        return self.start, self.end

    @property
    def name(self):
        return "-".join(self.ends)

    def other(self, node):
        return self.end if node == self.start else self.start


@dataclass(frozen=True)
class Push:
    """A force or couple `on` a node, or on the link with those ends at `share` of its length."""

    on: str | tuple[str, str]
    size: ImmutableMatrix
    is_couple: bool = False
    share: Rational | None = None


@dataclass(frozen=True)
class Patch:
    """A load per unit length that varies linearly between two shares of the length."""

    on: tuple[str, str]
    start: Rational
    end: Rational
    first: ImmutableMatrix
    last: ImmutableMatrix

    def at(self, share):
        return self.first + (self.last - self.first) * (share - self.start) / (self.end - self.start)


@dataclass(frozen=True)
class Warmth:
    """Heat, with the coefficient `ALPHA`, and a misfit."""

    on: tuple[str, str]
    rise: int
    gradient: int
    excess: Rational


@dataclass(frozen=True)
class Sketch:
    """The dictionaries are by node.

    A support is "fixed", "pinned", "guided" or, for a roller, the unit vector that it holds. A hinge is None for the
    whole joint, or the far node of the one member that it frees. A spring is its items, such as {"ky": 2}.
    """

    kind: Kind
    nodes: dict
    links: tuple
    supports: dict = field(default_factory=dict)
    hinges: dict = field(default_factory=dict)
    springs: dict = field(default_factory=dict)
    settlements: dict = field(default_factory=dict)
    loads: tuple = ()

    def links_at(self, node):
        return [link for link in self.links if node in link.ends]

    def length(self, ends):
        return (self.nodes[ends[1]] - self.nodes[ends[0]]).norm()

    def is_hinged(self, link, node):
        return link.is_bar or (node in self.hinges and self.hinges[node] in (None, link.other(node)))

    def turns_with_a_member(self, node):
        return not all(self.is_hinged(link, node) for link in self.links_at(node))

    def text(self, *more_lines):
        """The structure and its loads, and then `more_lines`, such as "find reactions"."""
        count = 3 if self.kind is Kind.SPACE else 2
        lines = ["grillage"] if self.kind is Kind.GRILLAGE else []
        lines += [f"node {name} ({', '.join(map(str, position[:count]))})" for name, position in self.nodes.items()]
        for link in self.links:
            items = {key: value for key in ("EI", "EA", "GJ") if (value := getattr(link, key))}
            lines.append(f"{'bar' if link.is_bar else 'member'} {link.name}: {_items(items)}")
        lines += [f"support {node}: {_support_words(support)}" for node, support in self.supports.items()]
        for node, far in self.hinges.items():
            freed = [f" on {link.name}" for link in self.links_at(node) if link.other(node) == far]
            lines.append(f"hinge {node}{''.join(freed)}")
        lines += [f"spring at {node}: {_items(items)}" for node, items in self.springs.items()]
        lines += [f"settle at {node}: {part}" for node, size in self.settlements.items() for part in _parts(size)]
        lines += [line for load in self.loads for line in self._load_lines(load)]
        return "\n".join([*lines, *more_lines, ""])

    def pynite(self):
        """The analysed PyNite model, where `suits_pynite`."""
        from tests.crosscheck.pynite_model import analysed

        return analysed(self)

    @property
    def suits_pynite(self):
        """PyNite has neither heat nor inclined rollers."""
        rollers = [support for support in self.supports.values() if not isinstance(support, str)]
        return all(len(normal.values()) == 1 for normal in rollers) and Warmth not in map(type, self.loads)

    def renamed(self, names):
        """`names` maps every old name of a node to its new one. The nodes are then declared in alphabetical order."""

        def rekeyed(by_node):
            return dict(sorted((names[node], value) for node, value in by_node.items()))

        def moved(on):
            return names[on] if isinstance(on, str) else tuple(names[node] for node in on)

        return replace(
            self,
            **{key: rekeyed(getattr(self, key)) for key in ("nodes", "supports", "springs", "settlements")},
            hinges=rekeyed({node: names.get(far) for node, far in self.hinges.items()}),
            links=tuple(replace(link, start=names[link.start], end=names[link.end]) for link in self.links),
            loads=tuple(replace(load, on=moved(load.on)) for load in self.loads),
        )

    def reversed(self, *links):
        """Declares `links`, or else all, from their other ends. In a plane, their moments change sign."""
        ends = {link.ends for link in links or self.links}
        return replace(
            self,
            links=tuple(replace(k, start=k.end, end=k.start) if k.ends in ends else k for k in self.links),
            loads=tuple(self._from_far_end(load) if load.on in ends else load for load in self.loads),
        )

    def split(self, link, share=S.Half, node="Z"):
        """Puts a new node within `link`, which must be no bar."""
        start, end = link.ends
        halves = (replace(link, end=node), replace(link, start=node))
        loads = [_shared(load, node, share) if load.on == link.ends else [load] for load in self.loads]
        return replace(
            self,
            nodes={**self.nodes, node: self.nodes[start] * (1 - share) + self.nodes[end] * share},
            links=tuple(part for old in self.links for part in (halves if old == link else [old])),
            hinges={at: node if {at, far} == {start, end} else far for at, far in self.hinges.items()},
            loads=tuple(part for parts in loads for part in parts),
        )

    @property
    def can_turn(self):
        """The language has no inclined spring or guide."""
        is_round = all(k.get("kx") == k.get("ky") and k.get("krx") == k.get("kry") for k in self.springs.values())
        return is_round and "guided" not in self.supports.values()

    def turned(self, cosine=Rational(4, 5), sine=Rational(3, 5)):  # noqa: B008
        """Turns everything anticlockwise about z, where `can_turn`."""
        turn = ImmutableMatrix([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])

        def all_turned(values):
            return {key: turn * v if isinstance(v, ImmutableMatrix) else v for key, v in values.items()}

        return replace(
            self,
            **{key: all_turned(getattr(self, key)) for key in ("nodes", "supports", "settlements")},
            loads=tuple(replace(load, **all_turned(vars(load))) for load in self.loads),
        )

    def _from_far_end(self, load):
        on = load.on[::-1]
        if isinstance(load, Push):
            return replace(load, on=on, share=1 - load.share)
        if isinstance(load, Patch):
            return Patch(on, 1 - load.end, 1 - load.start, load.last, load.first)
        return replace(load, on=on, gradient=-load.gradient if self.kind is Kind.PLANE else load.gradient)

    def _load_lines(self, load):
        if isinstance(load.on, str):
            return [f"load at {load.on}: {', '.join(_parts(load.size, load.is_couple))}"]
        name, length = "-".join(load.on), self.length(load.on)
        if isinstance(load, Push):
            return [f"load on {name} at {load.share * length}: {', '.join(_parts(load.size, load.is_couple))}"]
        if isinstance(load, Patch):
            extent = "" if load.end - load.start == 1 else f" from {load.start * length} to {load.end * length}"
            parts = [(a, b, axis) for a, b, axis in zip(load.first, load.last, "xyz", strict=True) if a or b]
            return [f"load on {name}{extent}: {a if a == b else f'{a} to {b}'} along {axis}" for a, b, axis in parts]
        heat = {key: value for key, value in (("dT", load.rise), ("gradient", load.gradient)) if value}
        lines = [f"heat on {name}: alpha = {ALPHA}, {_items(heat)}"] if heat else []
        return lines + ([f"misfit on {name}: {load.excess}"] if load.excess else [])


def _items(items):
    return ", ".join(f"{key} = {value}" for key, value in items.items())


def _parts(size, is_couple=False):
    word = "about" if is_couple else "along"
    return [f"{value} {word} {axis}" for value, axis in zip(size, "xyz", strict=True) if value]


def _support_words(support):
    if isinstance(support, str):
        return support
    x, y, _ = support
    if x == 0:
        return "roller"
    return "holds (ux)" if y == 0 else f"roller, slope {atan(-x / y)}"


def _shared(load, node, cut):
    """What a load on a link becomes when `node` splits the link at the share `cut`."""
    parts = [((load.on[0], node), S.Zero, cut), ((node, load.on[1]), cut, S.One)]
    if isinstance(load, Warmth):
        return [replace(load, on=on, excess=load.excess * (b - a)) for on, a, b in parts]
    if isinstance(load, Push):
        within = [replace(load, on=on, share=(load.share - a) / (b - a)) for on, a, b in parts if a < load.share < b]
        return within or [replace(load, on=node, share=None)]
    overlaps = [(on, a, b - a, max(a, load.start), min(b, load.end)) for on, a, b in parts]
    return [
        Patch(on, (start - a) / width, (end - a) / width, load.at(start), load.at(end))
        for on, a, width, start, end in overlaps
        if start < end
    ]

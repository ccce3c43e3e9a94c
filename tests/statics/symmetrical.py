"""Random structures that are their own mirror image, under loads that are not."""

import random
from dataclasses import replace

from sympy import Rational

from tests.crosscheck.sketch import vector
from tests.random_structures import random_structure


def symmetrical_structure(family, seed):
    """A random structure beside its image. They share the nodes on the mirror, or members cross it between them."""
    half, rng = random_structure(family, seed), random.Random(seed)
    edge = max(position[0] for position in half.nodes.values())
    is_flat = all(position[0] == edge for position in half.nodes.values())
    mirror = edge + (2 if is_flat else rng.choice([0, 2]))
    image = {name: name if position[0] == mirror else f"{name}2" for name, position in half.nodes.items()}
    outermost = [name for name, position in half.nodes.items() if position[0] == edge != mirror]

    def reflected(point, about):
        return vector(2 * about - point[0], point[1], point[2])

    def both(by_node, change=lambda value: value):
        return {image[node]: change(value) for node, value in by_node.items()} | by_node

    crossing = tuple(replace(half.links[0], start=name, end=image[name]) for name in outermost)
    images = tuple(replace(link, start=image[link.start], end=image[link.end]) for link in half.links)
    supports = {
        n: "pinned" if image[n] == n and not isinstance(s, str) and 0 < abs(s[0]) < Rational(1) else s
        for n, s in half.supports.items()
    }
    hinges = {node: None if image[node] == node else far for node, far in half.hinges.items()}
    return replace(
        half,
        nodes=both(half.nodes, lambda position: reflected(position, mirror)),
        links=tuple(dict.fromkeys(half.links + crossing + images)),
        supports=both(supports, lambda support: support if isinstance(support, str) else reflected(support, 0)),
        hinges=both(hinges, lambda far: far and image[far]),
        springs=both(half.springs),
    )

"""Finds the factors that a sloping member's length hides.

With l² = a² + h² multiplied out, (l + h)(l + 2h) is a² + 3h² + 3hl, and shows no factor. Written with l² − h² in the
place of a² it shows them again. The same goes for sin²θ = 1 − cos²θ.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

_MOST_WAYS = 8


class Swap(NamedTuple):
    """The square of the generator at `place`, which is a side, and the polynomial in the root that equals it."""

    place: int
    square: Any
    value: Any

    def applied(self, polynomial: Any) -> Any:
        if polynomial.degrees()[self.place] < 2:
            return polynomial
        quotient, rest = divmod(polynomial, self.square)
        return rest + self.value * self.applied(quotient)


def swaps_for(root: Any, radicand: Any) -> list[Swap]:
    """One for each generator that stands in the radicand only as a multiple of its square."""
    swaps = []
    for place, degree in enumerate(radicand.degrees()):
        if degree == 2:
            square = radicand.context().gen(place) ** 2
            multiple, rest = divmod(radicand, square)
            if multiple.is_constant() and rest.degrees()[place] <= 0:
                swaps.append(Swap(place, square, (root**2 - rest) / multiple))
    return swaps


def spellings(polynomials: Sequence[Any], choices: Sequence[Sequence[Swap]]) -> Iterator[list[Any]]:
    """The same polynomials, for each way of taking one swap from each of the `choices`."""
    ways = (way for way in product(*choices) if len({swap.place for swap in way}) == len(way))
    for way in islice(ways, _MOST_WAYS if choices else 0):
        spelt = list(polynomials)
        for swap in way:
            spelt = list(map(swap.applied, spelt))
        yield spelt

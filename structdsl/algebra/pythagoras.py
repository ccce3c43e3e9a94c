"""Finds the factors that a sloping member's length hides.

With l² = a² + h² multiplied out, (l + h)(l + 2h) is a² + 3h² + 3hl, and shows no factor. Written with l² − h² in the
place of a² it shows them again. The same goes for sin²θ = 1 − cos²θ. A factor that is odd in both sides, such as
l³ + a³ + h³, shows itself only in Euclid's parameters: a = 2uv, h = u² − v² and l = u² + v².
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

from flint import fmpq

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


class Triangle(NamedTuple):
    """The places of the generators in l² = (αa)² + (βh)². The parameters u and v borrow those of a and h."""

    root: int
    first: int
    second: int
    alpha: Any
    beta: Any

    def cancelled(self, above: Any, below: Any) -> tuple[Any, Any] | None:
        """Without their common factor, or None if they have none."""
        above, below = self._in_parameters(above), self._in_parameters(below)
        common = above.gcd(below)
        if common.total_degree() < 2:
            return None
        exponents = common.monomial(0)
        # Only what is of even degree in u and v is a polynomial in the sides.
        spare = above.context().gen(self.first) ** ((exponents[self.first] + exponents[self.second]) % 2)
        return self._in_sides(above / common * spare), self._in_sides(below / common * spare)

    def _in_parameters(self, polynomial: Any) -> Any:
        values = list(polynomial.context().gens())
        u, v = values[self.first], values[self.second]
        values[self.first], values[self.second] = 2 * u * v / self.alpha, (u**2 - v**2) / self.beta
        values[self.root] = u**2 + v**2
        return polynomial.compose(*values)

    def _in_sides(self, polynomial: Any) -> Any:
        context = polynomial.context()
        even: dict[tuple[int, ...], Any] = {}
        odd: dict[tuple[int, ...], Any] = {}
        for exponents, coefficient in polynomial.terms():
            halved = tuple(n // 2 if place in (self.first, self.second) else n for place, n in enumerate(exponents))
            (odd if exponents[self.first] % 2 else even)[halved] = coefficient
        values = list(context.gens())
        a, h, root = values[self.first] * self.alpha, values[self.second] * self.beta, values[self.root]
        values[self.first], values[self.second] = (root + h) / 2, (root - h) / 2
        return context.from_dict(even).compose(*values) + a / 2 * context.from_dict(odd).compose(*values)


def triangle_of(root: int, radicand: Any) -> Triangle | None:
    """If the radicand is the sum of the squares of rational multiples of two generators."""
    terms = list(radicand.terms())
    if len(terms) != 2 or not all(sum(powers) == 2 and 2 in powers and size > 0 for powers, size in terms):
        return None
    if not all(part.is_square() for _, size in terms for part in (size.p, size.q)):
        return None
    (first, alpha), (second, beta) = ((powers.index(2), fmpq(size.p.isqrt(), size.q.isqrt())) for powers, size in terms)
    return Triangle(root, first, second, alpha, beta)

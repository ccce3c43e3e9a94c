"""Greatest common divisors with a denominator that keeps coming back.

Elimination divides everything by the same few determinants. Those of a frame have few terms of high degree, the worst
case for FLINT's gcd, and it is a hundred times quicker to factorise each once and try its factors.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from flint.utils.flint_exceptions import DomainError

_TERMS_WORTH_FACTORS = range(4, 200)
_USES_BEFORE_FACTORS = 3


class Canceller:
    def __init__(self) -> None:
        self._uses: Counter[tuple[int, str]] = Counter()
        self._factors: dict[tuple[int, str], list[tuple[Any, int]]] = {}

    def common(self, numerator: Any, denominator: Any) -> Any:
        """Their monic greatest common divisor."""
        if len(denominator) not in _TERMS_WORTH_FACTORS or len(numerator) < 2:
            return numerator.gcd(denominator)
        key = (denominator.context().nvars(), str(denominator))
        self._uses[key] += 1
        if self._uses[key] < _USES_BEFORE_FACTORS:
            return numerator.gcd(denominator)
        monomial = denominator.term_content()
        if key not in self._factors:
            self._factors[key] = (denominator / monomial).factor()[1]
        common = numerator.gcd(monomial)
        for factor, power in self._factors[key]:
            common *= factor ** _times_divides(factor, numerator, power)
        return common / common.leading_coefficient()


def _times_divides(factor: Any, polynomial: Any, most: int) -> int:
    for times in range(most):
        try:
            polynomial /= factor
        except DomainError:
            return times
    return most

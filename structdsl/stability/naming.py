"""Names for the things that an answer or its equation brings in, which keep clear of the author's symbols."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain, count

from sympy import Symbol


def numbered(stems: Sequence[str], how_many: int, taken: Collection[Symbol]) -> list[str]:
    """One bare stem, or several with subscripts."""
    used = {symbol.name for symbol in taken}
    choices = chain(stems, (stems[0] + "'" * primes for primes in count(1)))
    families = ([stem] if how_many == 1 else [f"{stem}_{i + 1}" for i in range(how_many)] for stem in choices)
    return next(family for family in families if used.isdisjoint(family))

"""Solves equations of equilibrium exactly, on the one branch that passes through a known numerical point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import (
    Add,
    Dummy,
    Expr,
    Float,
    Mul,
    Poly,
    Pow,
    Rational,
    S,
    Symbol,
    acos,
    asin,
    atan,
    cos,
    factor_terms,
    sin,
    sqrt,
)

from structdsl.algebra.field import Field
from structdsl.algebra.numeric import as_float
from structdsl.algebra.roots import roots_of_factor
from structdsl.algebra.sampling import margin
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length, tidy
from structdsl.energy.forms import Forms
from structdsl.model.problem import Assumptions, Given

Guide = Mapping[Symbol, float]

_MATCH = 2e-5
_LONGEST = 1500


@dataclass(frozen=True)
class Step:
    """The equation of equilibrium for the coordinate `source` gives `unknown`, perhaps in terms of later unknowns."""

    source: Symbol
    unknown: Symbol
    value: Expr
    equation: Expr | None = None  # what is zero, where that is not linear


@dataclass(frozen=True)
class Pair:
    """A change of unknown: w = `meaning`, and a partner z with z² = `square`, make an equation a polynomial.

    `swaps` puts them in; `partner` is what z stands for.
    """

    w: Symbol
    z: Symbol
    meaning: Expr
    partner: Expr
    square: Expr
    swaps: Mapping[Expr, Expr]


@dataclass(frozen=True)
class Root:
    """`value` is the unknown's. Where it came through a `pair`, `w` and `z` are the values of that."""

    unknown: Symbol
    value: Expr
    pair: Pair | None = None
    w: Expr = S.Zero
    z: Expr = S.Zero

    def put_into(self, expression: Expr) -> Expr:
        if self.pair is None:
            return expression.xreplace({self.unknown: self.value})
        changed = _swapped(expression, self.pair)
        changed = min(tidy(changed), changed, key=length) if length(changed) < _LONGEST else changed
        return changed.xreplace({self.pair.w: self.w, self.pair.z: self.z, self.unknown: self.value})


def in_terms_of(pair: Pair, expression: Expr) -> Expr | None:
    """As a function of w alone, if the partner drops out."""
    changed = tidy(_swapped(expression, pair))
    parts = [Poly(part, pair.z) for part in changed.as_numer_denom() if part.is_polynomial(pair.z)]
    if len(parts) < 2 or any(power % 2 for part in parts for (power,) in part.monoms()):
        return None
    above, below = (Add(*(c * pair.square ** (power // 2) for (power,), c in part.terms())) for part in parts)
    return tidy(above / below)


def signs_at(guide: Guide) -> Signs:
    return Signs(Assumptions((), tuple(Given(symbol, Rational(repr(float(v)))) for symbol, v in guide.items())))


def vanishing_factor(expression: Expr, unknowns: Sequence[Symbol], guide: Guide) -> Expr | None:
    """The irreducible factor of the numerator that is zero at the guide."""
    if length(expression) > _LONGEST:
        return None
    field = Field(signs_at(guide))
    factors = [field.to_sympy(part) for part, _ in field(expression).reduced().numerator.factor()[1]]
    sizes = {part: abs(margin(part, guide)) for part in factors if part.has(*unknowns)}
    best = min(sizes, key=lambda part: sizes[part], default=None)
    return best if best is not None and sizes[best] < _MATCH else None


def eliminated(
    equations: Mapping[Symbol, Expr], unknowns: Sequence[Symbol], guide: Guide, forms: Forms, only_linear: bool = False
) -> list[Step] | None:
    """One unknown from each equation, the simplest first. Equations that are left over must hold by themselves."""
    steps: list[Step] = []
    equations, unknowns = {source: _unfolded(e, guide) for source, e in equations.items()}, list(unknowns)
    while unknowns:
        factors = {source: vanishing_factor(equation, unknowns, guide) for source, equation in equations.items()}
        choices = [(s, u, part) for u in unknowns for s, part in factors.items() if part is not None and part.has(u)]
        linear = (Step(s, u, _linear_root(part, u)) for s, u, part in choices if not part.diff(u).has(u))
        others = (
            Step(s, u, r.value, part) for s, u, part in choices if not only_linear and (r := root_of(part, u, guide))
        )
        step = min(linear, key=lambda each: (each.source != each.unknown, length(each.value)), default=None) or next(
            others, None
        )
        if step is None:
            return None
        value, raw = forms(step.value), equations[step.source]
        if step.equation is None and not raw.diff(step.unknown).has(step.unknown):
            value = min(forms(_as_written(forms.by_term(raw), step.unknown, guide)), value, key=length)
        steps.append(replace(step, value=value))
        unknowns.remove(step.unknown)
        equations = {s: e.xreplace({step.unknown: value}) for s, e in equations.items() if s != step.source}
    return steps if all(map(signs_at(guide).is_zero, equations.values())) else None


def solution_of(steps: Sequence[Step], forms: Forms) -> dict[Symbol, Expr]:
    values: dict[Symbol, Expr] = {}
    for step in reversed(steps):
        values[step.unknown] = forms(step.value.xreplace(values))
    return values


def root_of(equation: Expr, unknown: Symbol, guide: Guide, hint: Expr = S.One) -> Root | None:
    """The closed form of the root at the guide. `hint` may show a better angle to work with, such as α − θ."""
    if (value := _polynomial_root(equation, unknown, guide)) is not None:
        return Root(unknown, value)
    found = (_root_through(pair, equation, unknown, guide) for pair in _pairs(equation, unknown, hint))
    return min(filter(None, found), key=lambda root: (root.w.has(Float), length(root.w)), default=None)


def _unfolded(expression: Expr, guide: Guide) -> Expr:
    """On one branch, √(1 − sin²θ) is cos θ and arcsin(sin θ) is θ."""
    swaps = {}
    for sine in expression.atoms(sin):
        angle = sine.args[0]
        if abs(as_float(angle, guide)) < 1.5 and not all(symbol.is_positive for symbol in angle.free_symbols):
            swaps[asin(sine)] = angle
            roots = (power for power in expression.atoms(Pow) if power.base == 1 - sine**2)
            swaps |= {root: cos(angle) ** (2 * root.exp) for root in roots}
    return expression.xreplace(swaps)


def _linear_root(equation: Expr, unknown: Symbol) -> Expr:
    return -equation.xreplace({unknown: S.Zero}) / equation.diff(unknown)


def _as_written(equation: Expr, unknown: Symbol, guide: Guide) -> Expr:
    """The root of a linear equation with nothing multiplied out, over a positive denominator free of fractions."""
    rest, rate = -equation.xreplace({unknown: S.Zero}), equation.diff(unknown)
    rest, rate = (rest, rate) if as_float(rate, guide) > 0 else (-rest, -rate)
    above, below = factor_terms(rate).as_numer_denom()
    return factor_terms(rest) * below / above


def _polynomial_root(equation: Expr, unknown: Symbol, guide: Guide) -> Expr | None:
    part = vanishing_factor(equation, [unknown], guide)
    if part is None or not part.is_polynomial(unknown):
        return None
    roots = roots_of_factor(Poly(part, unknown), signs_at(guide)) or []
    errors = {root: abs(as_float(root, guide) - guide[unknown]) for root in roots}
    return min((r for r in roots if errors[r] <= 1e-3 * abs(guide[unknown])), key=lambda r: errors[r], default=None)


def _pairs(equation: Expr, unknown: Symbol, hint: Expr) -> Iterator[Pair]:
    w, z = Dummy("w", real=True), Dummy("z", real=True)
    roots = [p for p in (equation + hint).atoms(Pow) if p.exp.is_Rational and p.exp.q == 2 and p.has(unknown)]
    roots.sort(key=lambda root: (length(root.base), str(root)))
    is_one_length = roots and all(_multiple(root.base, roots[0].base) for root in roots)
    if is_one_length and (radicand := roots[0].base.expand()).is_polynomial(unknown):
        if len(terms := Poly(radicand, unknown).all_coeffs()) == 3:
            centre = tidy(-terms[1] / (2 * terms[0]))
            square = (w**2 - tidy(radicand.xreplace({unknown: centre}))) / terms[0]
            yield Pair(w, z, sqrt(roots[0].base), centre - unknown, square, {unknown: centre - z})
    elif not roots:
        c, s = cos(unknown), sin(unknown)
        for a, b in [(S.One, S.Zero), (S.Zero, S.One), *_directions(hint, unknown)]:
            size = tidy(a**2 + b**2)
            swaps = {c: (a * w + b * z) / size, s: (b * w - a * z) / size}
            yield Pair(w, z, a * c + b * s, b * c - a * s, size - w**2, swaps)


def _directions(expression: Expr, angle: Symbol) -> Iterator[tuple[Expr, Expr]]:
    """Each factor a cos θ + b sin θ of the denominator."""
    for part in Mul.make_args(expression.as_numer_denom()[1]):
        base = part.as_base_exp()[0].expand(trig=True)
        a, b = base.coeff(cos(angle)), base.coeff(sin(angle))
        if a != 0 and b != 0 and not Add(a, b, (base - a * cos(angle) - b * sin(angle)).expand()).has(angle):
            yield a, b


def _swapped(expression: Expr, pair: Pair) -> Expr:
    if not pair.meaning.is_Pow:
        return Field(Signs())(expression).expression.xreplace(pair.swaps)
    halves = (power for power in expression.atoms(Pow) if power.exp.is_Rational and power.base.is_Add)
    scales = {power: _multiple(power.base, pair.meaning.base) for power in halves}
    lengths = {power: scale**power.exp * pair.w ** (2 * power.exp) for power, scale in scales.items() if scale}
    return expression.xreplace(lengths).xreplace(pair.swaps)


def _multiple(radicand: Expr, other: Expr) -> Expr | None:
    """The positive fraction that one is of the other, if there is one."""
    (size, rest), (other_size, other_rest) = (part.expand().as_content_primitive() for part in (radicand, other))
    return size / other_size if rest == other_rest else None


def _root_through(pair: Pair, equation: Expr, unknown: Symbol, guide: Guide) -> Root | None:
    guide = {**guide, pair.w: as_float(pair.meaning, guide), pair.z: as_float(pair.partner, guide)}
    numerator = tidy(_swapped(equation, pair)).as_numer_denom()[0]
    if numerator.has(unknown) or not numerator.is_polynomial(pair.w, pair.z):
        return None
    halves = [S.Zero, S.Zero]
    for (power,), coefficient in Poly(numerator, pair.z).terms():
        halves[power % 2] += coefficient * pair.square ** (power // 2)
    w = _polynomial_root(halves[0] ** 2 - pair.square * halves[1] ** 2, pair.w, guide)
    if w is None:
        return None
    z = sqrt(pair.square.xreplace({pair.w: w})) * (1 if guide[pair.z] > 0 else -1)
    values = _inverses(pair, unknown, w, z)
    value = next((v for v in values if abs(as_float(v, guide) - guide[unknown]) < 1e-3 * abs(guide[unknown])), None)
    return None if value is None else Root(unknown, value, pair, w, z)


def _inverses(pair: Pair, unknown: Symbol, w: Expr, z: Expr) -> list[Expr]:
    """Formulas for the unknown, of which one suits the quadrant."""
    if unknown in pair.swaps:
        return [pair.swaps[unknown].xreplace({pair.z: z})]
    a, b = pair.meaning.coeff(cos(unknown)), pair.meaning.coeff(sin(unknown))
    if a == 0:
        return [asin(w), S.Pi - asin(w), -S.Pi - asin(w)]
    slope = b / a
    angles = [
        side * part.args[0] for part in slope.atoms(sin) for side in (1, -1) if slope == side * part / cos(*part.args)
    ]
    turn = acos(tidy(w / sqrt(pair.square.xreplace({pair.w: S.Zero}))))
    centre = angles[0] if angles else atan(slope)
    return [centre + side * turn + half * S.Pi for half in (0, 1, -1) for side in (1, -1)]

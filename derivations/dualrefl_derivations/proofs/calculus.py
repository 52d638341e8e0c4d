"""The value of an integral or a sum, from a primitive that anyone may have guessed.

Nothing about the primitive is taken on trust. Each function here returns a proved value, or
raises ``NotShownError``.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy
from sympy import Add, And, Basic, Eq, Expr, Ge, Gt, Le, Lt, Mul, Ne, Or, S, Symbol, oo, pi
from sympy.core.relational import Relational

from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.proofs.exact import vanishes
from dualrefl_derivations.proofs.generators import plain_parts
from dualrefl_derivations.proofs.notation import plain
from dualrefl_derivations.proofs.quotients import TooLargeError
from dualrefl_derivations.proofs.reals import follows
from dualrefl_derivations.proofs.regularity import NotShownError, Regularity, conditions

#: Odd functions, and where each ends as its argument grows.
_LEVELS = {sympy.atan: pi / 2, sympy.erf: S.One, sympy.tanh: S.One, sympy.Si: pi / 2}
_SIGNS = {"nonnegative": Ge, "nonpositive": Le, "nonzero": Ne, "positive": Gt, "negative": Lt}


@dataclass(frozen=True)
class Domain:
    """Everywhere that the premises hold and the ``valued`` expressions have values."""

    premises: tuple[Basic, ...]
    valued: tuple[Expr, ...] = ()

    def where(self, *more: Basic) -> "Domain":
        return replace(self, premises=(*self.premises, *more))

    def is_real(self, limit: Expr) -> bool:
        is_plain = bool(limit.is_real) or not _are_finite(limit)
        return is_plain or self.shows(Ge(limit, limit, evaluate=False))

    @property
    def valued_parts(self) -> set[Expr]:
        return {part for whole in self.valued for part in plain_parts(whole)}

    def shows(self, statement: Basic) -> bool:
        if isinstance(statement, Eq):
            with suppress(TooLargeError, ZeroDivisionError):
                if vanishes(statement.lhs - statement.rhs):
                    return True
        return follows(statement, self.premises, self.valued, thorough=False).proved


@dataclass(frozen=True)
class Range:
    variable: Symbol
    start: Expr
    end: Expr

    def __str__(self) -> str:
        if not self.variable.is_real:
            return f"for complex {self.variable}, since the limits may be complex"
        return f"for {self.variable} from {plain(self.start)} to {plain(self.end)}"

    def holding(self, *, ends: bool) -> Basic:
        """That the variable lies in the range.

        An integral's may run backward. Between complex limits it may take any path.
        """
        if not self.variable.is_real:
            return S.true
        before = Le if ends else Lt

        def between(low: Expr, high: Expr) -> Basic:
            if low == oo or high == -oo:
                return S.false
            pairs = ((low, self.variable), (self.variable, high))
            return And(*(before(*pair, evaluate=False) for pair in pairs if _are_finite(*pair)))

        forward = between(self.start, self.end)
        return forward if self.variable.is_integer else Or(forward, between(self.end, self.start))


def require_as_declared(own: Symbol, span: Range, domain: Domain) -> None:
    """SymPy has already used what is declared of the user's variable, so the range must keep to it.

    The ends of an integral do not count, so a positive variable may start from zero.
    """
    x = span.variable
    kind = "integer" if x.is_integer else "real" if x.is_real else "complex"

    def beyond(*facts: str) -> list[str]:
        known = sympy.Dummy(**dict.fromkeys(facts, True)).assumptions0 | {"inner": True}
        return [fact for fact, holds in own.assumptions0.items() if known.get(fact) != holds]

    if not (unmet := beyond(kind)):
        return
    sign = next((sign for sign in _SIGNS if x.is_real and not beyond(kind, sign)), None)
    wanted: tuple[Relational, ...] = ()
    if sign is not None:
        condition = _SIGNS[sign](x, 0, evaluate=False)
        if domain.where(span.holding(ends=bool(x.is_integer))).shows(condition):
            return
        wanted = tuple(_at_the_ends(condition, span))
    usual = ("prime", "even", "odd", "integer", "rational", "imaginary", "real")
    fact = sign or next((fact for fact in usual if fact in unmet), min(unmet))
    raise NotShownError(
        f"{own} is declared {fact}={own.assumptions0[fact]}, which is not shown to hold from "
        f"{plain(span.start)} to {plain(span.end)}. Declare the variable, or its limits, to suit",
        wanted,
    )


def with_signs(integrand: Expr, span: Range, domain: Domain) -> Expr:
    """Without each absolute value whose argument keeps one sign over the range."""
    within = domain.where(span.holding(ends=False))
    for size in _sizes(integrand, span):
        for way in (size.args[0], -size.args[0]):
            # The argument must be there throughout, or its sign would hide a pole.
            with suppress(NotShownError):
                _require(way, Regularity.VALUED, span, domain, ends=False)
                if within.shows(Ge(way, 0, evaluate=False)):
                    return with_signs(integrand.xreplace({size: way}), span, domain)
    return integrand


def kink_within(integrand: Expr, span: Range, domain: Domain) -> Expr | None:
    """A real point, certainly inside the range, at which an absolute value turns."""
    x = span.variable
    for size in _sizes(integrand, span) if x.is_real else ():
        slope = size.args[0].diff(x)
        if slope.is_nonzero and not slope.has(x):
            place = -size.args[0].xreplace({x: S.Zero}) / slope
            inside = span.holding(ends=False).xreplace({x: place}) if place.is_real else S.false
            if domain.shows(inside):
                return place
    return None


def _sizes(integrand: Expr, span: Range) -> list[Expr]:
    parts = dict.fromkeys(plain_parts(integrand))
    return [part for part in parts if part.func == sympy.Abs and part.has(span.variable)]


def require_integrable(integrand: Expr, span: Range, domain: Domain) -> None:
    """No pole, branch cut or kink in the range."""
    limits = span.start, span.end
    for limit in filter(_are_finite, limits):
        if (span.variable.is_real or not _are_finite(*limits)) and not domain.is_real(limit):
            raise NotShownError(f"the limit {plain(limit)} may not be real")
        _require(limit, Regularity.VALUED, span, domain, ends=True)
    _require(integrand, Regularity.SMOOTH, span, domain, ends=False)


def integral_by(primitive: Expr, integrand: Expr, span: Range, domain: Domain) -> Expr:
    """The fundamental theorem of calculus, for an integral that is already shown integrable."""
    slope = Eq(primitive.diff(span.variable), integrand, evaluate=False)
    if not domain.where(span.holding(ends=False)).shows(slope):
        raise NotShownError("no antiderivative was found")
    _require(primitive, Regularity.SMOOTH, span, domain, ends=False)
    _require(slope.lhs, Regularity.VALUED, span, domain, ends=False)
    _require(primitive, Regularity.CONTINUOUS, span, domain, ends=True)
    start, end = (_at(primitive, span.variable, limit, domain) for limit in (span.start, span.end))

    def is_zero(node: Expr) -> bool:
        return node.is_Pow and node.base == 0 and domain.shows(Gt(node.exp, 0, evaluate=False))

    return (end - start).replace(is_zero, lambda _: S.Zero)


def require_summable(term: Expr, span: Range, domain: Domain) -> None:
    """Whole limits in order, and a value for every term."""
    if not (span.start.is_integer and (span.end.is_integer or span.end == oo)):
        raise NotShownError("a sum's limits must be whole: declare their symbols integer=True")
    in_order = S.true if span.end == oo else Ge(span.end, span.start - 1, evaluate=False)
    if not domain.shows(in_order):
        raise NotShownError("the sum's limits may be out of order", (in_order,))
    _require(term, Regularity.VALUED, span, domain, ends=True)


def sum_by(partial: Expr, term: Expr, span: Range, domain: Domain) -> Expr:
    """Induction: each partial sum is the one before it, and one more term."""
    k = span.variable
    step = Eq(partial - partial.xreplace({k: k - 1}), term, evaluate=False)
    if not domain.where(span.holding(ends=True)).shows(step):
        raise NotShownError("no closed form of the sum was found")
    _require(partial, Regularity.VALUED, replace(span, start=span.start - 1), domain, ends=True)
    return _at(partial, k, span.end, domain) - _at(partial, k, span.start - 1, domain)


def _are_finite(*limits: Expr) -> bool:
    return not any(limit in (oo, -oo) for limit in limits)


def _require(formula: Expr, level: Regularity, span: Range, domain: Domain, *, ends: bool) -> None:
    within = domain.where(span.holding(ends=ends))
    needed = conditions(formula, span.variable, level, domain.valued_parts)
    for part, condition in dict.fromkeys(needed):
        # What does not vary must hold even if the range is empty.
        if not (within if part.has(span.variable) else domain).shows(condition):
            where = f" {span}" if part.has(span.variable) else ""
            reason = f"{plain(part)} may meet a pole, a kink or a branch cut{where}"
            raise NotShownError(reason, tuple(_at_the_ends(condition, span)))


def _at_the_ends(condition: Basic, span: Range) -> Iterator[Relational]:
    for relation in sympy.ordered(condition.atoms(Relational)):
        for limit in filter(_are_finite, (span.end, span.start)):
            sides = (side.xreplace({span.variable: limit}) for side in relation.args)
            yield relation.func(*sides, evaluate=False)


def _at(primitive: Expr, variable: Symbol, limit: Expr, domain: Domain) -> Expr:
    if _are_finite(limit):
        return primitive.xreplace({variable: limit})
    far = inner_symbol("far", positive=True)
    return _far_away(primitive.xreplace({variable: far if limit == oo else -far}), far, domain)


def _far_away(formula: Expr, x: Symbol, domain: Domain) -> Expr:
    """The finite limit as x grows, by a few rules that are plainly right."""
    if not formula.has(x):
        return formula
    if formula.func in _LEVELS and (way := _growth(formula.args[0], x, domain)):
        return way * _LEVELS[formula.func]
    if _dies_away(sympy.factor_terms(formula), x, domain):
        return S.Zero
    if formula.is_Add or formula.is_Mul:
        for parts in dict.fromkeys((formula, sympy.expand_mul(formula, deep=False))):
            with suppress(NotShownError):
                if parts.is_Add or parts.is_Mul:
                    return parts.func(*(_far_away(part, x, domain) for part in parts.args))
    # What is smooth in 1/x at zero ends at its value there.
    inverse = sympy.factor_terms(sympy.together(formula.xreplace({x: 1 / x}), deep=True))
    for _, condition in conditions(inverse, x, Regularity.SMOOTH, domain.valued_parts):
        if not domain.shows(condition.xreplace({x: S.Zero})):
            symbols = sympy.ordered(formula.free_symbols - {x})
            wanted = tuple(Lt(abs(symbol), 1, evaluate=False) for symbol in symbols)
            raise NotShownError("no finite limit at infinity was shown", wanted)
    return inverse.xreplace({x: S.Zero})


def _growth(polynomial: Expr, x: Symbol, domain: Domain) -> int:
    """1 or -1 if it is a real polynomial that certainly goes that way without bound; or else 0."""
    form = polynomial.as_poly(x)
    if form is None or form.degree() < 1:
        return 0
    if not domain.shows(Ge(polynomial, polynomial, evaluate=False)):
        return 0
    return next((way for way in (1, -1) if domain.shows(Gt(way * form.LC(), 0, evaluate=False))), 0)


def _dies_away(product: Expr, x: Symbol, domain: Domain) -> bool:
    """Whether it is a falling exponential, times polynomials and real cosines and sines."""
    exponents, ratios = [], []
    for factor in Mul.make_args(product):
        base, power = factor.as_base_exp()
        if factor.func == sympy.exp:
            exponents.append(sympy.re(power.expand()))
        elif power.has(x) and not base.has(x) and (slope := power.diff(x)).is_Integer:
            ratios.append(base**slope)
        elif not _is_tame(factor, x):
            return False
    if ratios:
        return not exponents and domain.shows(Lt(abs(Mul(*ratios)), 1, evaluate=False))
    return _growth(Add(*exponents), x, domain) == -1


def _is_tame(factor: Expr, x: Symbol) -> bool:
    """Whether it grows no faster than some power of x."""
    if not factor.has(x) or factor == x:
        return True
    if factor.is_Add or factor.is_Mul:
        return all(_is_tame(part, x) for part in factor.args)
    if factor.is_Pow and factor.exp.is_Rational:
        return factor.base == x or (factor.exp > 0 and _is_tame(factor.base, x))
    return factor.func in (sympy.cos, sympy.sin) and bool(factor.args[0].is_real)

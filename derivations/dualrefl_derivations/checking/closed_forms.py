"""Work out a statement's integrals and sums: guess each one's primitive, and have it proved."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import sympy
from sympy import Add, Eq, Expr, Integral, Ne, Piecewise, S, Sum, Symbol, log
from sympy.core.relational import Relational
from sympy.integrals.manualintegrate import manualintegrate

from dualrefl_derivations.algebra.effort import counted
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.proofs import Setting, Step, calculus
from dualrefl_derivations.proofs.calculus import Domain, Range
from dualrefl_derivations.proofs.generators import is_plain_call, plain_parts
from dualrefl_derivations.proofs.notation import plain
from dualrefl_derivations.proofs.regularity import NotShownError
from dualrefl_derivations.proofs.ruling import Method

#: A sum with no more terms than this is written out.
_MOST_TERMS = 200


def accumulations(*formulas: Expr) -> list[Expr]:
    """The outermost integrals and sums."""
    parts = [part for formula in formulas for part in plain_parts(formula)]
    for part in parts:
        is_hiding = not (isinstance(part, Integral | Sum) or is_plain_call(part))
        if is_hiding and part.has(Integral, Sum):
            raise NotShownError(f"an integral or a sum is not worked out within {plain(part)}")
    return [part for part in dict.fromkeys(parts) if isinstance(part, Integral | Sum)]


@dataclass
class Working:
    """It keeps the steps and the methods by which the values were found."""

    setting: Setting
    steps: list[Step] = field(default_factory=list)
    methods: list[Method] = field(default_factory=list)

    def value(
        self,
        node: Expr,
        domain: Domain,
        claimed: Sequence[Expr] = (),
        outer: tuple[Symbol, ...] = (),
    ) -> Expr:
        """``claimed`` are values that the statement gives it; ``outer`` the variables around it."""
        *inner_limits, (own, *limits) = node.limits
        if len(limits) != 2:
            raise NotShownError(
                f"{plain(node)} needs both its limits. For an antiderivative, state its Derivative"
            )
        is_sum = isinstance(node, Sum)
        limits = list(map(self.setting.put, limits))
        kind = {"integer": True} if is_sum else {"real": all(map(domain.is_real, limits)) or None}
        name = own.name + "'" * sum(other.name.startswith(own.name) for other in outer)
        span = Range(inner_symbol(name, bound=True, **kind), *limits)
        calculus.require_as_declared(own, span, domain)
        body = node.func(node.function, *inner_limits) if inner_limits else node.function
        body, outer = body.xreplace({own: span.variable}), (*outer, span.variable)
        within = domain.where(span.holding(ends=is_sum))
        nested = {each: self.value(each, within, (), outer) for each in accumulations(body)}
        body = self.setting.put(body.xreplace(nested))
        # Where a constant part has no value, neither has the whole.
        parts = (part for whole in (body, span.start, span.end) for part in plain_parts(whole))
        constants = (part for part in parts if not (part.is_Atom or part.has(*outer)))
        domain = replace(domain, valued=(*domain.valued, *constants))
        work = self._sum if is_sum else self._integral
        try:
            return work(body, span, domain, claimed)
        except NotShownError as error:
            divisors = (each.lhs for each in error.wanted if isinstance(each, Ne) and each.rhs == 0)
            symbol = next((s for s in divisors if s in body.free_symbols - {*outer}), None)
            if symbol is None or span.start.has(symbol) or span.end.has(symbol):
                raise
        # The closed form divides by a symbol, as that of cos(k x) does by k, so zero is apart.
        nonzero, zero = (kind(symbol, 0, evaluate=False) for kind in (Ne, Eq))
        usual = work(body, span, domain.where(nonzero), claimed)
        special = work(body.xreplace({symbol: S.Zero}), span, domain.where(zero), ())
        return Piecewise((usual, nonzero), (special, True))

    def _integral(self, body: Expr, span: Range, domain: Domain, claimed: Sequence[Expr]) -> Expr:
        body = calculus.with_signs(body, span, domain)
        if (kink := calculus.kink_within(body, span, domain)) is not None:
            halves = replace(span, end=kink), replace(span, start=kink)
            return Add(*(self._integral(body, half, domain, ()) for half in halves))
        calculus.require_integrable(body, span, domain)
        guesses = _guesses(body, span, claimed, _antiderivatives(span.variable))
        primitive, value = _first(
            guesses, partial(calculus.integral_by, integrand=body, span=span, domain=domain)
        )
        text = (
            f"This is continuous {span}, and within that range its derivative is the integrand, "
            "which has no pole or branch cut there."
        )
        return self._noted(Method.DIFFERENTIATION, Step(text, primitive), value)

    def _sum(self, term: Expr, span: Range, domain: Domain, claimed: Sequence[Expr]) -> Expr:
        calculus.require_summable(term, span, domain)
        count = span.end - span.start + 1
        if count.is_Integer and count <= _MOST_TERMS:
            value = Add(*(term.xreplace({span.variable: span.start + n}) for n in range(count)))
            return self._noted(Method.ADDITION, Step(f"Add the terms {span}."), value)
        guesses = _guesses(term, span, claimed, _partial_sums(span))
        primitive, value = _first(
            guesses, partial(calculus.sum_by, term=term, span=span, domain=domain)
        )
        text = f"By induction: {span}, this grows by one term of the sum at each step."
        return self._noted(Method.INDUCTION, Step(text, primitive), value)

    def _noted(self, method: Method, step: Step, value: Expr) -> Expr:
        self.methods.append(method)
        self.steps.append(step)
        return value


def claimed_values(name: Symbol, relations: Sequence[Relational]) -> Iterator[Expr]:
    """What each equation of the first degree in the name would make it."""
    for relation in relations:
        gap = relation.lhs - relation.rhs
        slope = gap.diff(name)
        if isinstance(relation, Eq) and slope != 0 and not slope.has(name):
            yield -gap.xreplace({name: 0}) / slope


_Search = Callable[[Expr], Expr]


def _guesses(
    body: Expr, span: Range, claimed: Sequence[Expr], searches: Sequence[_Search]
) -> Iterator[Expr]:
    """The claimed value as a function of the upper limit; then whatever SymPy can find."""
    for value in claimed:
        for symbol in sympy.ordered(span.end.free_symbols - body.free_symbols):
            if (slope := span.end.diff(symbol)).is_Rational and slope:
                yield value.xreplace({symbol: symbol + (span.variable - span.end) / slope})
    for search in searches:
        guess = None
        with suppress(Exception):  # SymPy fails in many ways, and this is only a guess.
            guess = counted(search, body)
        if guess is None or guess.has(Integral, Sum):
            continue
        folded = sympy.piecewise_fold(guess)
        for piece in [pair.expr for pair in folded.args] if folded.is_Piecewise else [folded]:
            yield piece
            yield piece.replace(log, lambda inside: log(abs(inside)))


def _antiderivatives(x: Symbol) -> list[_Search]:
    def in_half_angles(body: Expr) -> Expr:
        doubled = sympy.powsimp(sympy.expand_trig(2 * body.xreplace({x: 2 * x})))
        return manualintegrate(doubled, x).xreplace({x: x / 2})

    searches: list[_Search] = [lambda body: manualintegrate(body, x)]
    return [*searches, lambda body: sympy.integrate(body, x), in_half_angles]


def _partial_sums(span: Range) -> list[_Search]:
    k, earlier = span.variable, sympy.Dummy(integer=True)

    def summed(term: Expr) -> Expr:
        return sympy.summation(term.xreplace({k: earlier}), (earlier, span.start, k))

    return [summed]


def _first(guesses: Iterator[Expr], proved: _Search) -> tuple[Expr, Expr]:
    """The first guess that is proved a primitive, and the value that it gives."""
    failures, tried = [], set()
    for guess in guesses:
        if guess not in tried:
            tried.add(guess)
            try:
                return guess, proved(guess)
            except NotShownError as error:
                failures.append(error)
    # A guess that came nearer says more.
    raise max(
        failures,
        key=lambda error: bool(error.wanted),
        default=NotShownError("no closed form was found"),
    )

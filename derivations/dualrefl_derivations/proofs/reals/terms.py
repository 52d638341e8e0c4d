"""An angle or an exponent as a sum of multiples of terms, and where a function is real."""

from collections import Counter
from functools import reduce
from typing import TypeAlias

import sympy
from sympy import Expr, Ge, Gt, I, Rational, S, exp, log, sqrt
from sympy.core.relational import Relational
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from dualrefl_derivations.proofs.generators import CIRCULAR

#: Each term, with its multiple.
Terms: TypeAlias = dict[Expr, Rational]

ARCS = (sympy.asin, sympy.acos, sympy.atan, sympy.atan2, sympy.arg)
_AS_LOGARITHMS = {
    sympy.asinh: lambda z: log(z + sqrt(z**2 + 1)),
    sympy.acosh: lambda z: log(z + sqrt(z + 1) * sqrt(z - 1)),
    sympy.atanh: lambda z: (log(1 + z) - log(1 - z)) / 2,
}


def terms_of(expression: Expr) -> Terms:
    """Multiplied out, but with the inside of every function left as it is."""
    total: Counter[Expr] = Counter()
    if expression.is_Add:
        for part in expression.args:
            total.update(terms_of(part))
    elif expression.is_Mul:
        product: Terms = reduce(_product, map(terms_of, expression.args))
        total.update(product)
    elif expression.is_Pow and expression.exp == 2:
        total.update(_product(*[terms_of(expression.base)] * 2))
    elif expression.is_Rational:
        total[S.One] = expression
    else:
        total[expression] = S.One
    return {term: total[term] for term in sympy.ordered(total) if total[term]}


def _product(first: Terms, second: Terms) -> Terms:
    total: Counter[Expr] = Counter()
    for a, m in first.items():
        for b, n in second.items():
            multiple, term = (a * b).as_coeff_Mul(rational=True)
            total[term] += m * n * multiple
    return dict(total)


def exponent_of(node: Expr) -> Expr:
    """The z for which exp(z) says something of the node, or zero."""
    if node.func in CIRCULAR or node.func == sympy.sinc:
        return I * node.args[0]
    if node.func == exp:
        return node.args[0]
    if node.is_Pow and not node.exp.is_Rational:
        return node.exp * log(node.base)
    if node.func in ARCS:
        return I * node
    return node if node.func == log else S.One if node is S.Exp1 else S.Zero


def in_exponentials(expression: Expr) -> Expr:
    """Without hyperbolic functions, or their inverses."""
    return expression.replace(
        lambda node: isinstance(node, HyperbolicFunction),
        lambda node: node.rewrite(exp, deep=False),
    ).replace(
        lambda node: node.func in _AS_LOGARITHMS, lambda node: _AS_LOGARITHMS[node.func](*node.args)
    )


def real_where(node: Expr) -> tuple[Relational, ...]:
    """For a root, logarithm, arcsine or arccosine, just where its principal value is real."""
    if node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer:
        return (Ge(node.base, 0, evaluate=False),)
    if node.func == log or (node.is_Pow and not node.exp.is_Rational):
        return (Gt(node.args[0], 0, evaluate=False),)
    if node.func in (sympy.asin, sympy.acos):
        return tuple(Ge(1 + way * node.args[0], 0, evaluate=False) for way in (1, -1))
    return ()


def is_plain(condition: Relational) -> bool:
    """Whether the symbols' declarations are enough for one of those conditions."""
    margin = condition.lhs
    return bool(margin.is_positive or (isinstance(condition, Ge) and margin.is_nonnegative))

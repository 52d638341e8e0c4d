"""Real quantities that are written with complex numbers, corners or steps.

A law such as Fresnel's, |(c - sqrt(eps - s^2)) / (c + sqrt(eps - s^2))|^2, passes through complex
numbers to a real result. It is rewritten in real arithmetic, which any language can run and the
chain rule can follow. Every symbol is taken as real.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from random import Random

import sympy
from sympy import Abs, Add, Dummy, Expr, I, Piecewise, S, Symbol, atan2, floor, log, pi, sign

from dualrefl_derivations.algebra.chain_rule import change
from dualrefl_derivations.algebra.errors import FormulationError

#: The real part and the imaginary part.
_Parts = tuple[Expr, Expr]

_OF_COMPLEX = (Abs, sympy.re, sympy.im, sympy.arg, sympy.conjugate)
_HANKEL = {sympy.hankel1: 1, sympy.hankel2: -1}
_EXPONENTIAL = (
    *(sympy.exp, sympy.sin, sympy.cos, sympy.tan, sympy.cot),
    *(sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth),
)
_INVERSE = (sympy.asin, sympy.acos, sympy.atan, sympy.asinh, sympy.acosh, sympy.atanh)

#: Each function's slopes by its arguments, away from its corners and steps. SymPy has none for
#: some of these, and for the rest assumes a complex argument unless it can prove a real one.
_SLOPES: dict[type, Callable[..., list[Expr | int]]] = {
    Abs: lambda x: [sign(x)],
    sympy.Mod: lambda x, period: [1, -floor(x / period)],
    **dict.fromkeys((sympy.re, sympy.conjugate, sympy.frac), lambda _: [1]),
    **dict.fromkeys((sympy.im, sympy.arg, sign, floor, sympy.ceiling), lambda _: [0]),
    sympy.Heaviside: lambda *_: [0, 0],
}


def real_form(expression: Expr, name: str) -> Expr:
    """The same in real arithmetic. ``name`` is what to call it, if it is refused as complex."""
    expression = S(expression).replace(_is_finite_series, lambda series: series.doit())
    if endless := sorted(map(str, expression.atoms(sympy.Integral, sympy.Sum, sympy.Product))):
        raise FormulationError(f"reading {name}", f"give {endless[0]} in closed form")
    try:
        real, imaginary = _parts(expression, False)
    except NotImplementedError as error:
        raise FormulationError(f"reading {name}", str(error)) from error
    if imaginary != 0 and not _vanishes(imaginary, real):
        raise FormulationError(
            f"reading {name}",
            f"{name} must be real. Take Abs(...) or re(...) of a complex number; a loss is the "
            "share of the power that a surface `keeps`",
        )
    return real


def real_change(expression: Expr, rates: Mapping[Symbol, Expr]) -> Expr:
    """The total derivative of a real form, wherever it has one."""
    calls = sorted(expression.atoms(*_SLOPES), key=sympy.default_sort_key)
    names = {call: Dummy(real=True) for call in calls}
    smooth, rates_of_calls = expression.xreplace(names), {}
    for call, name in names.items():
        if smooth.has(name):
            slopes = zip(_SLOPES[call.func](*call.args), call.args, strict=True)
            rates_of_calls[name] = Add(*(slope * real_change(x, rates) for slope, x in slopes))
    rate = change(smooth, {**rates, **rates_of_calls})
    return rate.xreplace({name: call for call, name in names.items()})


def in_pieces(expression: Expr, variable: Symbol) -> Expr:
    """A real form with its corners in the variable as ``Piecewise``, which has plain slopes."""

    def pieces(call: Expr) -> Expr:
        names = [part if part.is_number else Dummy(real=True) for part in call.args]
        values = dict(zip(names, call.args, strict=True))
        return call.func(*names).rewrite(Piecewise).xreplace(values)

    kinds = Abs, sympy.Max, sympy.Min, sign, sympy.Heaviside
    return expression.replace(lambda part: isinstance(part, kinds) and part.has(variable), pieces)


def _is_finite_series(part: Expr) -> bool:
    return isinstance(part, sympy.Sum | sympy.Product) and all(
        first.is_Integer and last.is_Integer and last - first < 1000
        for _, first, last in part.limits
    )


def _vanishes(imaginary: Expr, real: Expr) -> bool:
    """By its values at some points, since z * conjugate(z) need not cancel as it is written."""
    symbols = sorted(imaginary.free_symbols | real.free_symbols, key=sympy.default_sort_key)
    random = Random(0)
    for reach in (0.01, 0.1, 0.3, 1, 1, 1.5, 3, 10):
        point = {symbol: sympy.Float(random.uniform(0, reach), 30) for symbol in symbols}
        stray, size = (abs(part.xreplace(point).evalf(30)) for part in (imaginary, real))
        if stray.is_comparable and size.is_comparable and stray > 1e-13 * size + 1e-25:
            return False
    return True


@lru_cache(maxsize=4096)
def _parts(expression: Expr, any_root: bool) -> _Parts:
    """With ``any_root``, as under Abs, a root or logarithm of a negative number has a value."""
    if not isinstance(expression, Expr):
        # A condition, or a tuple of arguments.
        inner = [_parts(part, any_root)[0] for part in expression.args]
        return (expression.func(*inner) if inner else expression), S.Zero
    if expression is I or expression.is_Atom:
        return (S.Zero, S.One) if expression is I else (expression, S.Zero)
    if isinstance(expression, Piecewise):
        choices = [
            (_parts(value, any_root), _parts(condition, False)[0])
            for value, condition in expression.args
        ]
        real, imaginary = ([(parts[k], where) for parts, where in choices] for k in (0, 1))
        is_real = all(value == 0 for value, _ in imaginary)
        return Piecewise(*real), S.Zero if is_real else Piecewise(*imaginary)

    any_root |= isinstance(expression, _OF_COMPLEX)
    arguments = [_parts(argument, any_root) for argument in expression.args]
    reals, imaginaries = zip(*arguments, strict=True)
    if expression.func in _HANKEL and not any(imaginaries):
        return sympy.besselj(*reals), _HANKEL[expression.func] * sympy.bessely(*reals)
    is_root = expression.is_Pow and not expression.exp.is_integer
    may_leave_reals = (is_root or isinstance(expression, log)) and (
        reals[0].is_negative or (any_root and not reals[0].is_nonnegative)
    )
    if any(imaginaries) or may_leave_reals:
        return _complex_parts(expression, arguments)
    return (expression if reals == expression.args else expression.func(*reals)), S.Zero


def _complex_parts(call: Expr, arguments: list[_Parts]) -> _Parts:
    x, y = arguments[0]
    if call.is_Add:
        return Add(*(x for x, _ in arguments)), Add(*(y for _, y in arguments))
    if call.is_Mul:
        for u, v in arguments[1:]:
            x, y = x * u - y * v, x * v + y * u
        return x, y
    if call.is_Pow:
        return _power(x, y, *arguments[1])
    of_parts = {
        sympy.re: lambda: (x, S.Zero),
        sympy.im: lambda: (y, S.Zero),
        sympy.conjugate: lambda: (x, -y),
        Abs: lambda: (_modulus(x, y), S.Zero),
        sympy.arg: lambda: (_angle(x, y), S.Zero),
        sign: lambda: (x / _modulus(x, y), y / _modulus(x, y)),
        log: lambda: (log(_modulus(x, y)), _angle(x, y)),
    }
    if call.func in of_parts:
        return of_parts[call.func]()
    u, v = Dummy(real=True), Dummy(real=True)
    if isinstance(call, _EXPONENTIAL):
        real, imaginary = call.func(u + I * v).as_real_imag()
        return real.xreplace({u: x, v: y}), imaginary.xreplace({u: x, v: y})
    if isinstance(call, _INVERSE):
        z = Dummy()
        return _parts(call.func(z).rewrite(log).xreplace({z: call.args[0]}), True)
    if call.is_number and call.evalf().is_finite:
        real, imaginary = call.evalf(20).as_real_imag()
        return real, imaginary
    raise NotImplementedError(
        f"it takes {call.func} of a complex number. Write that in real and imaginary parts"
    )


def _modulus(x: Expr, y: Expr) -> Expr:
    return Abs(x) if y == 0 else sympy.sqrt(x**2 + y**2)


def _angle(x: Expr, y: Expr) -> Expr:
    return Piecewise((pi, x < 0), (0, True)) if y == 0 else atan2(y, x, evaluate=False)


def _power(x: Expr, y: Expr, p: Expr, q: Expr) -> _Parts:
    """(x + iy)^(p + iq), on the principal branch."""
    if q == 0 and p.is_Integer and abs(p) <= 2:
        real, imaginary = (x, y) if abs(p) == 1 else (x**2 - y**2, 2 * x * y)
        scale = (x**2 + y**2) ** min(p, 0)
        return scale * real, sign(p) * scale * imaginary
    modulus, angle = _modulus(x, y), _angle(x, y)
    size, turn = modulus**p * sympy.exp(-q * angle), p * angle + (q and q * log(modulus))
    return size * sympy.cos(turn), size * sympy.sin(turn)

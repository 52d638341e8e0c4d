"""Symbols that the derivations make for themselves, which never equal a user's."""

from sympy import Basic, Symbol


def inner_symbol(name: str, **assumptions: bool | None) -> Symbol:
    """It prints as its name. An extra assumption keeps it apart from any other of that name."""
    return Symbol(name, inner=True, **assumptions)


def inner_symbols(names: str) -> tuple[Symbol, ...]:
    """Real ones, from names with blanks between them."""
    return tuple(inner_symbol(name, real=True) for name in names.split())


def is_inner(symbol: Basic) -> bool:
    return bool(symbol.assumptions0.get("inner"))

"""What a parameter's symbol declares. SymPy simplifies by it, so every value must keep to it."""

from sympy import Rational, S, failing_assumptions

from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.laws import LENS, Formulation

#: Within each kind, the first that holds is recorded.
_KINDS = (
    ("positive", "negative", "nonnegative", "nonpositive", "nonzero"),
    ("even", "odd", "integer"),
)


def declared(formulation: Formulation) -> tuple[tuple[str, str], ...]:
    """Pairs such as ("k", "positive"). Raises a FormulationError if a default breaks its symbol."""
    if formulation is LENS:
        return ()  # Its index may be negative: no law of it rests on the sign.
    pairs = []
    for symbol, default in formulation.parameters.items():
        holding = [[fact for fact in kind if symbol.assumptions0.get(fact)] for kind in _KINDS]
        facts = [kind[0] for kind in holding if kind]
        value = Rational(float(default)) if S(default).is_Float else S(default)
        stated = {fact: holds for fact, holds in symbol.assumptions0.items() if fact != "inner"}
        if broken := failing_assumptions(value, **stated):
            fact = next(fact for fact in (*facts, *sorted(broken)) if fact in broken)
            raise FormulationError(
                "parameters",
                f"the parameter {symbol} is declared {fact}={stated[fact]}, but its default is "
                f"{default}. Change the default, or declare it only real=True",
            )
        pairs += [(str(symbol), fact) for fact in facts]
    return tuple(pairs)

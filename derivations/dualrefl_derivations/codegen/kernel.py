"""What the generator is told about a function and a module. No language's syntax appears here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Eq, Expr, Symbol, sympify
from sympy.logic.boolalg import Boolean

from dualrefl_derivations.algebra import FormulationError


@dataclass(frozen=True)
class Input:
    """An argument. Tests draw values from ``sample``: a (low, high) range or a list of choices."""

    symbol: Symbol
    meaning: str
    sample: tuple[float, float] | list[float] = (-1.0, 1.0)
    complex: bool = False
    #: With a default, the argument is keyword-only.
    default: float | None = None


@dataclass(frozen=True)
class Group:
    """Inputs that are passed together, as one record with these fields."""

    name: str
    meaning: str
    fields: Sequence[str]


@dataclass(frozen=True)
class Output:
    """A result, as an expression in the inputs and the steps."""

    name: str
    expression: Expr
    meaning: str


def outputs(meanings: Mapping[Symbol, str]) -> list[Output]:
    """Steps as results, each under its own name."""
    return [Output(str(symbol), symbol, meaning) for symbol, meaning in meanings.items()]


@dataclass(frozen=True)
class Limit:
    """The values that outputs take, by name, where their general expressions are 0/0."""

    where: Boolean
    values: Mapping[str, Expr]


@dataclass(frozen=True)
class Kernel:
    """One generated function. Several outputs come back as a named tuple.

    ``steps`` are named intermediate results, in order; those that no output needs are dropped.
    ``summary`` heads the docstring, and ``laws`` are printed under it. The ``groups`` take
    the first of the inputs, one for each of their fields.
    """

    name: str
    summary: str
    inputs: Sequence[Input]
    outputs: Sequence[Output]
    steps: Mapping[Symbol, Expr] = field(default_factory=dict)
    limit: Limit | None = None
    laws: Sequence[Eq] = ()
    groups: Sequence[Group] = ()

    def __post_init__(self) -> None:
        known = {argument.symbol for argument in self.inputs}
        for symbol, expression in self.needed_steps().items():
            self._require(expression, known)
            known.add(symbol)
        for expression in self.results():
            self._require(expression, known)

    def grouped_inputs(self) -> list[tuple[Group, list[Input]]]:
        """Each group with its members."""
        inputs = iter(self.inputs)
        return [(group, [next(inputs) for _ in group.fields]) for group in self.groups]

    def single_inputs(self) -> Sequence[Input]:
        """Those that are in no group."""
        return self.inputs[sum(len(group.fields) for group in self.groups) :]

    def results(self) -> list[Expr]:
        """Every expression that reaches the return value."""
        found = [output.expression for output in self.outputs]
        if self.limit is not None:
            found += [self.limit.where, *self.limit.values.values()]
        return [sympify(expression) for expression in found]

    def needed_steps(self) -> dict[Symbol, Expr]:
        """The steps on which some output depends, in order."""
        wanted = set().union(*(expression.free_symbols for expression in self.results()))
        wanted_steps = {}
        for symbol, expression in reversed(list(self.steps.items())):
            if symbol in wanted:
                wanted_steps[symbol] = sympify(expression)
                wanted |= wanted_steps[symbol].free_symbols
        return dict(reversed(wanted_steps.items()))

    def uses_every_input(self, output: Output) -> bool:
        """Whether the output takes the full broadcast shape by itself."""
        used = sympify(output.expression).free_symbols
        for symbol, expression in reversed(self.needed_steps().items()):
            if symbol in used:
                used = used | expression.free_symbols
        return all(argument.symbol in used for argument in self.inputs)

    def _require(self, expression: Expr, known: set[Symbol]) -> None:
        if unknown := sorted(map(str, expression.free_symbols - known)):
            raise FormulationError(
                f"writing {self.name}", f"it depends on {', '.join(unknown)}, which it is not given"
            )


@dataclass(frozen=True)
class KernelModule:
    """One generated file. ``constants`` are plain Python values, written at its top."""

    name: str
    summary: str
    kernels: Sequence[Kernel]
    constants: Mapping[str, object] = field(default_factory=dict)
    #: Where the module is described, for its banner.
    source: str = "a derivation"

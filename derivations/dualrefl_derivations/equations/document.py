"""The equations of one formulation, gathered and ready to print."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from sympy import Eq, Expr, S, Symbol

from dualrefl_derivations.algebra import with_short_constants
from dualrefl_derivations.equations.formats import STYLES, templates, with_symbols
from dualrefl_derivations.equations.glossary import Term, glossary, notation
from dualrefl_derivations.equations.parts import Parts
from dualrefl_derivations.equations.sections import Formula, Topic, topics
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import AXIAL, Formulation
from dualrefl_derivations.proofs.notation import plain, typeset


class _Change(Symbol):  # type: ignore[misc]
    """It is printed after the other factors of its term."""

    @classmethod
    def class_key(cls) -> tuple[int, int, str]:
        return 9, 0, cls.__name__


@dataclass(frozen=True, eq=False, repr=False)
class Equations:
    """A formulation's laws and what follows from them. It displays in a notebook."""

    name: str
    #: The solver that the laws get, and why.
    solver: str
    sections: Sequence[Topic]
    #: The named parts of long forms, each in terms of earlier ones.
    parts: Mapping[Symbol, Expr]
    symbols: Sequence[Term]
    _parameters: Mapping[Symbol, float] = field(default_factory=dict)

    def text(self) -> str:
        """For a terminal."""
        return self._rendered("text")

    def markdown(self) -> str:
        """With its mathematics in GitHub's way."""
        return self._rendered("markdown")

    def latex(self) -> str:
        """A whole document, for pdfLaTeX."""
        return self._rendered("latex")

    def written_out(self, expression: Expr) -> Expr:
        """The expression with every named part put back."""
        expression = S(expression)
        while expression.free_symbols & self.parts.keys():
            expression = expression.xreplace(dict(self.parts))
        return expression

    def summary(self) -> dict[str, Any]:
        """Plain data, with each symbol and formula as text and as LaTeX."""
        latex = notation(_symbols_in(self.sections) | {*self._parameters}, self._parameters)
        ours = latex.keys() - self._parameters.keys()
        changes = {symbol: _Change(symbol.name) for symbol in ours if symbol.name.startswith("d")}

        def shown(formula: Formula) -> dict[str, str]:
            sides = formula.left.xreplace(changes), formula.right.xreplace(changes)
            equation = Eq(*sides, evaluate=False)
            return {
                "lead": formula.lead,
                "text": plain(equation),
                "latex": typeset(equation, latex),
            }

        return {
            "formulation": self.name,
            "solver": self.solver,
            "symbols": [
                {"text": str(term.symbol), "latex": latex[term.symbol], "meaning": term.meaning}
                for term in self.symbols
            ],
            "sections": [
                vars(section) | {"formulas": list(map(shown, section.formulas))}
                for section in self.sections
            ],
        }

    def __repr__(self) -> str:
        return f"Equations({self.name!r})"

    def _repr_markdown_(self) -> str:
        # Jupyter knows only dollar signs.
        text = re.sub(r"(?m)^```(math)?$", "$$", self.markdown())
        return re.sub(r"\$`([^`]*)`\$", r"$\1$", text)

    def _rendered(self, style: str) -> str:
        words, maths = STYLES[style]
        taken = {*map(str, self._parameters)}
        return (
            templates()
            .get_template(f"{style}.jinja")
            .render(
                self.summary(),
                words=words,
                prose=partial(with_symbols, taken=taken, words=words, maths=maths),
            )
        )


def equations_of(formulation: Formulation = AXIAL) -> Equations:
    """Derive the kernels, as ``dualrefl generate`` does, and gather what they are made from."""
    module, parameters = synthesis_module(formulation), formulation.parameters
    parts, defined = Parts({*map(str, parameters)}), dict[Expr, Expr]()

    def shown(section: Topic) -> Iterator[Formula]:
        for formula in section.formulas:
            left, right = (_apart_from(parameters, side) for side in (formula.left, formula.right))
            if section.kernel and left.is_Symbol:
                # A step that stands above is not repeated.
                if left == right or defined.get(left) == right:
                    continue
                defined[left] = right
            known = len(parts.values)
            shortened = parts.shortened(left), parts.shortened(right)
            for place, sides in enumerate([*list(parts.values.items())[known:], shortened]):
                yield Formula(*sides, lead="" if place else formula.lead)

    sections = [replace(each, formulas=list(shown(each))) for each in topics(formulation, module)]
    terms = glossary(module, _symbols_in(sections), formulation)
    solver = str(module.constants["SOLVER"])
    return Equations(formulation.name, solver, sections, parts.values, terms, parameters)


def _apart_from(parameters: Mapping[Symbol, float], expression: Expr) -> Expr:
    """As in the kernels, a symbol of ours gives up its name to a parameter."""
    expression, taken, aliases = with_short_constants(S(expression)), {*map(str, parameters)}, {}
    for symbol in expression.free_symbols - parameters.keys():
        name = str(symbol)
        # A change follows its quantity: that of t_ is dt_.
        while name in taken or (name.startswith("d") and name[1:] in taken):
            name += "_"
            aliases[symbol] = inner_symbol(name, real=True)
    return expression.xreplace(aliases)


def _symbols_in(sections: Sequence[Topic]) -> set[Symbol]:
    formulas = (formula for section in sections for formula in section.formulas)
    return set().union(*(each.left.free_symbols | each.right.free_symbols for each in formulas))

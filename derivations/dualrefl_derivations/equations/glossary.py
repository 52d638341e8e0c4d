"""What each symbol means, and how it is typeset. A user's name never becomes a command."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sympy import Symbol

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.codegen.names import ascii_name, distinct_names
from dualrefl_derivations.description import Collimated, RingSource
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs.notation import typeset

#: Of the steps, and of whatever the kernels explain in other terms.
_MEANINGS = {
    "x2p": "where the ray crosses the aperture; negative if Gregorian",
    "t": "the tangent of half of theta1",
    "u": "the tangent of half of theta2",
    "w": "the tangent of half of theta3",
    "L": "the path from the feed to the aperture",
    "a0": "the Riccati equation's term without r1",
    "a1": "its coefficient of r1",
    "a2": "its coefficient of the square of r1",
    "p": "the linear equation's coefficient",
    "q": "its constant term",
}
#: A ray of a ring or a beam does not start from the axis.
_OFF_THE_AXIS = {
    "r1": "distance from the ray's start on the source to the subreflector",
    "alpha": "the source's distance in front of the aperture",
    "beta": "its distance behind the subreflector's rim plane",
    "Cp0": "path length at the source",
}
_NOTATION = {
    "branch": r"{\,\mathrm{branch}\,}",
    "order": r"{\,\mathrm{order}\,}",
    "sub_slope": r"m_{1}",
    "main_slope": r"m_{2}",
}
_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|"
    "upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega"
)
#: One letter, and perhaps a subscript. Alone, d, e and i would read as a change and two numbers.
_LETTER = re.compile(rf"(?![dei]$)(?:({_GREEK})|([A-Za-z]))(?:(\d+)|_([A-Za-z\d]+))?")


@dataclass(frozen=True)
class Term:
    """A row of the table of symbols."""

    symbol: Symbol
    meaning: str


def glossary(module: KernelModule, shown: Collection[Symbol], laws: Formulation) -> list[Term]:
    """Of the symbols that are shown, but for changes and parts. The parameters come last."""
    residuals = next(kernel for kernel in module.kernels if kernel.name == "residuals")
    meanings = {
        name: member.meaning
        for group, members in residuals.grouped_inputs()
        for name, member in zip(group.fields, members, strict=True)
    }
    for kernel in module.kernels:
        for output in kernel.outputs:
            meanings.setdefault(output.name, output.meaning)
    parameters = laws.parameters
    if laws.optics is not None and isinstance(laws.optics.source, RingSource | Collimated):
        meanings |= _OFF_THE_AXIS
        if isinstance(laws.optics.source, Collimated):
            meanings["theta1"] = "numbers the rays, in proportion to their distance from the axis"
    ours = {str(symbol).rstrip("_"): symbol for symbol in shown if symbol not in parameters}
    return [
        *(
            Term(ours[name], meaning)
            for name, meaning in (meanings | _MEANINGS).items()
            if name in ours and not name.startswith("d")
        ),
        *(
            Term(symbol, f"a parameter, {value!r} by default")
            for symbol, value in parameters.items()
        ),
    ]


def notation(shown: Collection[Symbol], parameters: Mapping[Symbol, float]) -> dict[Symbol, str]:
    """The LaTeX of each symbol. No two look alike."""
    latex = {symbol: own_notation(str(symbol)) for symbol in shown if symbol not in parameters}
    in_use = {_looks(text) for text in latex.values()}
    spellings = distinct_names(map(str, parameters), lambda _: False)
    for symbol, spelled in zip(parameters, spellings, strict=True):
        latex[symbol] = r"{\,\mathtt{" + spelled.replace("_", r"\_") + r"}\,}"
        if match := _LETTER.fullmatch(ascii_name(str(symbol))):
            greek, letter, number, word = match.groups()
            text = letter or "\\" + greek
            text += f"_{{{number}}}" if number else rf"_{{\mathrm{{{word}}}}}" if word else ""
            if _looks(text) not in in_use:
                latex[symbol] = text
                in_use.add(_looks(text))
    return latex


def own_notation(name: str) -> str:
    """One of ours. Where a parameter has taken its name it ends in an underscore: a tilde here."""
    if name.startswith("d"):
        return rf"{{\,d{own_notation(name[1:])}}}"
    if name.endswith("_"):
        return rf"{{\widetilde{{{own_notation(name[:-1])}}}}}"
    return _NOTATION.get(name) or typeset(Symbol(name), {})


def _looks(latex: str) -> str:
    return re.sub(r"\\mathrm|\\(?=max)|\\,|[{}]", "", latex)

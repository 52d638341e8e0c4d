"""How words and symbols are written in each format."""

import re
import textwrap
from collections.abc import Callable, Collection
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from dualrefl_derivations.codegen.names import ascii_name
from dualrefl_derivations.equations.glossary import own_notation

#: The names of quantities in our own sentences.
_QUANTITY = re.compile(r"\b(f_theta1|f_y1|d?(?:theta|rho|[rxyI])\d'?|d?Cp0?|alpha|d?beta)(?!\w)")


def with_symbols(
    text: str, taken: Collection[str], words: Callable[[str], str], maths: Callable[[str], str]
) -> str:
    """A sentence, with ``maths`` applied to each quantity's name and ``words`` to the rest."""
    pieces = _QUANTITY.split(re.sub(r"\bd\((\w+)\)", r"d\1", text))
    for place, piece in enumerate(pieces):
        name = piece.replace("'", "p")
        while place % 2 and name in taken:
            name += "_"
        pieces[place] = maths(name) if place % 2 else words(piece)
    return "".join(pieces)


def in_latex(text: str) -> str:
    """As text that any LaTeX sets without a further package."""
    signs = {"_": r"\_", "'": "'"} | {sign: sign for sign in " .,:;()/+-"}
    return "".join(signs.get(sign) or ascii_name(sign) for sign in text)


def in_markdown(text: str) -> str:
    """As text that starts no markup."""
    return re.sub(r"[\\`*_$<>\[\]|&~#]", r"\\\g<0>", " ".join(text.splitlines()))


@cache
def templates() -> Environment:
    """They lay out the pages and hold no mathematics."""
    environment = Environment(
        loader=PackageLoader("dualrefl_derivations.equations"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["fill"] = lambda text: textwrap.fill(text, 96)
    return environment


#: Of each format: how it writes words, and a quantity's name within them.
STYLES: dict[str, tuple[Callable[[str], str], Callable[[str], str]]] = {
    "text": (str, str),
    "latex": (in_latex, lambda name: f"${own_notation(name)}$"),
    "markdown": (in_markdown, lambda name: f"$`{own_notation(name)}`$"),
}

"""One self-contained HTML page of words, tables and pictures. All text is escaped."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from jinja2 import Environment, PackageLoader, StrictUndefined

from dualrefl import __version__

_TEMPLATES = Environment(
    loader=PackageLoader("dualrefl.presentation"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.filters["base64"] = lambda data: base64.b64encode(data).decode()


@dataclass(frozen=True)
class PageSection:
    """A part of a page. Its contents appear in the order of these fields."""

    heading: str
    #: Plain paragraphs, with an empty line between them.
    text: str = ""
    #: (label, text) pairs.
    rows: Sequence[tuple[str, str]] = ()
    #: A table of texts, whose first row holds the headings.
    table: Sequence[Sequence[str]] = ()
    #: PNG files, each under the words that stand for it where it cannot be seen.
    pictures: Mapping[str, bytes] = field(default_factory=dict)


def page_html(
    title: str, sections: Sequence[PageSection], warnings: Sequence[str] = (), passed: bool = True
) -> str:
    """A whole document, which runs no script and asks for no other file."""
    return _TEMPLATES.get_template("page.html.jinja").render(
        title=title, sections=sections, warnings=warnings, passed=passed, version=__version__
    )


def card_html(section: PageSection, warnings: Sequence[str] = ()) -> str:
    """One section with no style sheet, to stand inside a notebook's page."""
    return _TEMPLATES.get_template("card.html.jinja").render(section=section, warnings=warnings)

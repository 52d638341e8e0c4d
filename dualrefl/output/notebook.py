"""How a result shows itself in a notebook: a picture with its summary."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Card:
    """A result at a glance."""

    title: str
    rows: Sequence[tuple[str, str]]
    figure: "Figure"
    warnings: Sequence[str] = ()


class Displayed(ABC):
    """A result that Jupyter can show. Matplotlib and Jinja2 load only when it does."""

    @abstractmethod
    def _card(self) -> Card:
        """Import the plot in here, not at the top of the module."""

    def _repr_html_(self) -> str:
        from dualrefl.output.page import Section, card_html
        from dualrefl.plots.style import png_bytes

        card = self._card()
        pictures = {card.title: png_bytes(card.figure)}
        return card_html(Section(card.title, rows=card.rows, pictures=pictures), card.warnings)

"""The one door from a result up to the presentation, which only a notebook opens."""

import importlib


class Displayed:
    """A result that Jupyter can show. Matplotlib and Jinja2 load only when it does."""

    def _repr_html_(self) -> str:
        # By name, because the presentation lies above every result, and imports them all.
        return str(importlib.import_module("dualrefl.presentation.cards").result_html(self))


class Sampled(Displayed):
    """A dataclass of arrays. As text it gives their names, since a notebook stores that too.

    Declare it with ``repr=False``.
    """

    def __repr__(self) -> str:
        arrays = vars(self)
        count = next(iter(arrays.values())).size
        return f"{type(self).__name__}({count} samples of {', '.join(arrays)})"

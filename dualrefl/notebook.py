"""The one door from a result up to the presentation, which only a notebook opens."""

import importlib


class Displayed:
    """A result that Jupyter can show. Matplotlib and Jinja2 load only when it does."""

    def _repr_html_(self) -> str:
        # By name, because the presentation lies above every result, and imports them all.
        return str(importlib.import_module("dualrefl.presentation.cards").result_html(self))

"""Results of an earlier run that a new one does not replace."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path


def leftover_warnings(folder: Path, names: Sequence[str], written: Collection[str]) -> list[str]:
    """Old files beside new ones would pass for one antenna's. ``names`` are those to look for."""
    stale = [name for name in names if name not in written and os.path.lexists(folder / name)]
    if not stale:
        return []
    return [f"Left from an earlier run, and perhaps of other surfaces: {', '.join(stale)}."]

"""The geometrical-optics figures of a grid of offset designs, one design at a time."""

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.progress import Progress
from dualrefl.studies.sweep.grid import Grid
from dualrefl.studies.sweep.optics import Optics
from dualrefl.studies.sweep.statuses import OK, code_of
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.spatial.solve import solve_offset, synthesize_offset

OFFSET_COLUMNS = (
    *("feed_tilt_deg", "sub_size", "main_size"),
    *("sub_to_beam", "feed_to_rays", "optics_efficiency"),
)


def solve_offset_grid(grid: Grid, kernels: Kernels | None, progress: Progress) -> Optics:
    """``figures`` has a row for each of ``OFFSET_COLUMNS``."""
    kernels_for(grid.design, kernels)
    figures = np.full((len(OFFSET_COLUMNS), grid.size), np.nan)
    found = Optics(np.full(grid.size, OK, np.uint8), figures, np.full(grid.size, np.nan))
    for row in range(grid.size):
        progress("synthesis", row / grid.size)
        try:
            result = offset_row(grid.design_at(row), kernels, with_advice=False)
        except InputError as error:
            result = error
        if isinstance(result, DualreflError):
            found.status[row] = code_of(result)
        else:
            figures[:, row] = result
    progress("synthesis", 1.0)
    return found


def offset_row(
    design: Design, kernels: Kernels | None, with_advice: bool = True
) -> list[float] | DualreflError:
    """One design's figures, or why it has none."""
    try:
        antenna = (synthesize_offset if with_advice else solve_offset)(design, kernels=kernels)
    except DualreflError as error:
        return error
    sizes, clear = (max(antenna.sub.size), max(antenna.main.size)), antenna.clearances
    gaps = (clear.sub_to_beam, clear.feed_to_rays) if clear else (np.nan, np.nan)
    return [antenna.feed_tilt_deg, *sizes, *gaps, antenna.efficiency.optics]

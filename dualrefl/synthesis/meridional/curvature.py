"""Where each profile bends most sharply."""

from typing import Literal

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.extremes import close_in
from dualrefl.synthesis.meridional.solution import Solutions, SolvedRays


def sharpest_bends(solved: Solutions, name: Literal["sub", "main"]) -> tuple[Array, Array]:
    """Each design's least radius of curvature, and s there. A straight profile's is infinite."""
    panels, samples = solved.panels, solved.samples

    def bluntness(rays: SolvedRays) -> Array:
        return np.asarray(np.fmin(-np.abs(getattr(rays.bending, f"{name}_curvature")), 0))

    # This close to a dark start, the rates of the mapping are only rounding.
    values = np.where(panels.right < 1e-8, 0.0, bluntness(samples))
    point, each = values.argmin(axis=0), np.arange(len(panels.owner))
    least, s = values[point, each], samples.s[point, each]
    rival = np.where(solved.faults.sound, 0.4 * panels.over(np.minimum, least), -np.inf)
    panel, place, bottom = close_in(
        lambda some, at: bluntness(solved.rays_in(some, at)),
        samples.s,
        values,
        values[1:-1] < rival[panels.owner],
    )
    np.minimum.at(least, panel, bottom)
    s[panel[bottom == least[panel]]] = place[bottom == least[panel]]

    sharpest = panels.over(np.minimum, least)
    s = panels.over(np.minimum, np.where(least == sharpest[panels.owner], s, 1.0))
    size = np.maximum(*solved.ends(samples.position("sub_r" if name == "sub" else "main_r")))
    # Beyond this the profile has stopped advancing, and the figure is only rounding.
    with np.errstate(divide="ignore"):
        return np.where(-sharpest * size > 1e10, 0.0, 1 / np.abs(sharpest)), s

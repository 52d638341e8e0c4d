"""A picture of the phase across the aperture, by rays."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from dualrefl.analysis.result import Analysis
from dualrefl.presentation.plots.patterns import pattern_title
from dualrefl.presentation.plots.style import dress, new_figure


def aperture_phase_figure(analysis: Analysis) -> Figure:
    """Where no ray gets out, it is blank."""
    (x, y), phase, weights = analysis._aperture_phase()
    degrees, unit = np.degrees(phase), analysis.system.length_unit
    mesh, is_lit = Triangulation(x, y), weights > 0
    sides = np.abs((x + 1j * y)[mesh.triangles] - (x + 1j * y)[np.roll(mesh.triangles, 1, 1)])
    mesh.set_mask(~is_lit[mesh.triangles].all(axis=1) | (sides.max(axis=1) > np.ptp(x) / 12))
    top = max(float(np.abs(degrees[is_lit]).max()), 1.0)
    figure = new_figure(7.5, 6.0, pattern_title(analysis))
    axes = figure.subplots()
    shaded = axes.tripcolor(mesh, degrees, shading="gouraud", cmap="RdBu_r", vmin=-top, vmax=top)
    figure.colorbar(shaded, label="Phase lead (deg), without its mean and tilt")
    heading = f"Aperture phase by rays: {np.sqrt(weights @ degrees**2):.1f} deg rms"
    dress(axes, f"x ({unit})", f"y ({unit})", heading)
    axes.set(aspect="equal", facecolor="#e4e4e4")
    return figure

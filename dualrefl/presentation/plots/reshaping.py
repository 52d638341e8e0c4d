"""A picture of what the optimizer did to the surfaces."""

from matplotlib.figure import Figure

from dualrefl.api.optimization import Optimization
from dualrefl.presentation.plots.style import BLUE, GREY, dress, new_figure


def reshaping_figure(result: Optimization) -> Figure:
    """Each profile before and after, and the movement between them."""
    figure, unit = new_figure(10.0, 6.0, "Change of shape"), result.design.length_unit
    columns = figure.subplots(2, 2, sharex="col").T
    names = {"sub": "Subreflector", "main": "Main reflector"}
    for (shape, movement), (name, label) in zip(columns, names.items(), strict=True):
        old, new = getattr(result.start, name), getattr(result.reflectors, name)
        radius = old.radii(401)
        before, after = old.z(radius), new.z(radius)
        shape.plot(radius, before, color=GREY, ls="--", label="Start")
        shape.plot(radius, after, color=BLUE, label="Optimized")
        movement.plot(radius, after - before, color=BLUE)
        dress(shape, "", f"z ({unit})", label)
        dress(movement, f"Radius ({unit})", f"Movement along the beam ({unit})")
    columns[0, 0].legend(frameon=False)
    return figure

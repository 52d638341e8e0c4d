"""How finely to sample an antenna's rings, and what that will cost."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.rings.mesh import panel_breaks
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.numerics.arrays import Array

#: Rings in a panel, for each solve in turn until two in a row agree.
ORDERS = (9, 12, 16, 21, 28)


@dataclass(frozen=True)
class Sampling:
    """Panels on each reflector, rings in a panel, and stations for the coupling."""

    order: int
    sub_breaks: Array
    main_breaks: Array
    stations: int

    def memory_gb(self, conductors: int, blockage: bool) -> float:
        """An estimate of the peak, if the moment method takes so many of the reflectors."""
        sub, main = ((len(cuts) - 1) * self.order for cuts in (self.sub_breaks, self.main_breaks))
        stations = min(self.stations, main)
        both_ways = blockage and conductors < 2
        dyadic = conductors + blockage >= 2
        # These count the complex values that are alive for each pair of rings.
        coupling = (8 if both_ways else 4) * main * sub + (15 if dyadic else 7) * stations * sub
        rigorous = sum(rings**2 for rings in (sub, main)[:conductors])
        return 16 * (coupling + stations * main + 24 * rigorous) / 1e9


def choose_sampling(
    reflectors: Reflectors, wavenumber: float, order: int, least_panels: int = 1
) -> Sampling:
    """Sampling that resolves the fastest wave that can run along either surface."""
    sub, main = reflectors.sub, reflectors.main
    r = crowded_radii(main, 65)
    rs = sub.radii(5)
    z, zs = main.z(r), sub.z(rs)
    # From points across the whole subreflector, the distance beyond that from its centre.
    distance = np.hypot(r - np.concatenate([rs, -rs])[:, None], z - np.tile(zs, 2)[:, None])
    excess = distance - np.hypot(r, z - zs[-1])
    bandwidth = wavenumber * np.abs(np.diff(excess)).max() * (len(r) - 1) / np.pi
    closeness = np.ptp(r) / max(distance.min(), 1e-3 * np.ptp(r))
    margin = order * (0.4 * np.cbrt(bandwidth) + 0.5 * closeness + 0.5)
    breaks = [panel_breaks(profile, wavenumber, least_panels) for profile in (sub, main)]
    return Sampling(order, breaks[0], breaks[1], int(bandwidth + margin) + 1)

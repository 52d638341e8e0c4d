"""How finely to sample an antenna, what that will cost, and which method suits its size."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.mesh import panel_breaks
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.numerics.arrays import Array

METHODS = ("go", "po", "hybrid", "mom")

#: The reflectors that each wave method gives to the moment method.
RIGOROUS = {"po": (), "hybrid": ("sub",), "mom": ("sub", "main")}

#: Rings in a panel, for each solve in turn until two in a row agree.
ORDERS = (9, 12, 16, 21, 28)

#: The largest diameters, in wavelengths, for which a method is chosen unasked: main, sub.
#: Each then takes a few seconds at most.
_AUTOMATIC = {"mom": (100, 100), "hybrid": (600, 60), "po": (1500, 225)}


@dataclass(frozen=True)
class Sampling:
    """Panels on each reflector, rings in a panel, and stations for the coupling."""

    order: int
    sub_breaks: Array
    main_breaks: Array
    stations: int

    def memory_gb(self, method: str, blockage: bool) -> float:
        """An estimate of the peak, from the number of complex values alive for each pair."""
        sub, main = ((len(cuts) - 1) * self.order for cuts in (self.sub_breaks, self.main_breaks))
        stations = min(self.stations, main)
        both_ways = blockage and method != "mom"
        dyadic = method == "mom" or (blockage and method == "hybrid")
        coupling = (8 if both_ways else 4) * main * sub + (15 if dyadic else 7) * stations * sub
        rigorous = sum({"sub": sub, "main": main}[which] ** 2 for which in RIGOROUS[method])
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


def diameters_in_wavelengths(reflectors: Reflectors, wavenumber: float) -> tuple[float, float]:
    """Of the main reflector, then of the subreflector."""
    scale = wavenumber / np.pi
    return scale * reflectors.main.outer_radius, scale * reflectors.sub.outer_radius


def automatic_method(
    reflectors: Reflectors, wavenumber: float, blockage: bool, limit_gb: float, mom: bool = True
) -> str:
    """The most rigorous method that is quick at this size.

    Without blockage there are no bounces for `mom` to add, so the choice starts at `hybrid`.
    """
    main, sub = diameters_in_wavelengths(reflectors, wavenumber)
    for method, (main_limit, sub_limit) in _AUTOMATIC.items():
        suits = method != "mom" or (blockage and mom)
        small = main <= main_limit and sub <= sub_limit
        if suits and small and memory_needed(reflectors, wavenumber, method, blockage) <= limit_gb:
            return method
    return "go"


def memory_needed(reflectors: Reflectors, wavenumber: float, method: str, blockage: bool) -> float:
    """Gigabytes for the second solve, which is the least that gives an estimate of the error."""
    if method == "go":
        return 0.0
    # Beyond this, even the list of panels is large. Every term grows as the square.
    scale = max(1.0, diameters_in_wavelengths(reflectors, wavenumber)[0] / 1e5)
    sampling = choose_sampling(reflectors, wavenumber / scale, ORDERS[1])
    return sampling.memory_gb(method, blockage) * scale * scale


def require_memory(
    reflectors: Reflectors, wavenumber: float, method: str, blockage: bool, limit_gb: float
) -> None:
    """Refuse a problem that is too large, and name the best method that would fit."""

    def needs(name: str) -> float:
        return memory_needed(reflectors, wavenumber, name, blockage)

    if needs(method) <= limit_gb:
        return
    fitting = [name for name in METHODS[: METHODS.index(method)] if needs(name) <= limit_gb]
    sizes = diameters_in_wavelengths(reflectors, wavenumber)
    raise too_large(method, needs(method), sizes, limit_gb, fitting[-1])


def too_large(
    method: str, needed_gb: float, sizes: tuple[float, float], limit_gb: float, instead: str
) -> InputError:
    """``sizes`` are the diameters in wavelengths: main, sub."""
    return InputError(
        f"method {method} would need about {needed_gb:.3g} GB for reflectors {sizes[0]:.5g} and "
        f"{sizes[1]:.4g} wavelengths across, and the limit is {limit_gb:g} GB; use --method "
        f"{instead}, or raise --memory-limit-gb"
    )

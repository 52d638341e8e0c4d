"""Antennas to move about, and maps of their errors."""

import numpy as np

import dualrefl


def millimetre_dish():
    """A classical Cassegrain of 4,000 wavelengths, with a magnification of 20."""
    return dualrefl.Design(
        wavelength=0.003,
        geometry={
            "main_diameter": 12.0,
            "focal_length": 4.8,
            "sub_diameter": 0.75,
            "feed_half_angle_deg": 3.5798212,
        },
        feed={"model": "gaussian", "taper_db": 12.0},
        aperture={"model": "classical"},
    )


def even_dish(**changes):
    """Galindo's uniformly lit Cassegrain of radius 1, at 50 wavelengths across."""
    return dualrefl.load_design("galindo-cassegrain", {"wavelength": 0.04, **changes})


def built(design, **parts):
    return design.replace({"as_built": parts})


def by_rays(design, surfaces=None, **options):
    return dualrefl.analyze(design, surfaces, method="go", **{"blockage": False, **options})


def grid_points(count=41):
    x, y = np.meshgrid(*[np.linspace(-1, 1, count)] * 2)
    return x.ravel(), y.ravel()


def write_map(path, heading, *columns):
    np.savetxt(path, np.column_stack(columns), delimiter=",", header=heading, comments="")
    return path

"""The efficiency by geometrical optics, where the surfaces may lose power."""

import numpy as np

from dualrefl.model.feeds.efficiency import taper_efficiency
from dualrefl.numerics.zernike import disc_points
from dualrefl.synthesis.meridional.diagnostics import Efficiency
from dualrefl.synthesis.spatial.general.existence import cosines
from dualrefl.synthesis.spatial.general.solution import SeriesSolution
from dualrefl.synthesis.spatial.power import caught_share
from dualrefl_generated import fresnel


def general_efficiency(solution: SeriesSolution) -> Efficiency:
    """Without the loss from a phase that is not flat."""
    laws, (own, weights) = solution.laws, disc_points(48, 32, solution.is_even)
    layout, rays, pattern = laws.layout, solution.quantities(own), laws.design.feed_pattern
    theta = layout.feed_angle(np.hypot(rays["a_x"], rays["a_y"]).clip(0, 1))
    kept = np.abs(laws.residuals(rays, I1=np.maximum(pattern.power(theta), 0), I3=0.0).energy)
    area = np.abs(laws.residuals(rays, I1=0.0).energy)
    field = np.sqrt(kept * area)

    left, index = np.ones((2, *own.shape)), laws.optics.index
    for place, interface in enumerate(laws.optics.interfaces):
        if interface.is_bare:
            sizes = abs(index), abs(interface.index), *np.abs(cosines(rays, place))
            left *= fresnel.transmission(*sizes)
        index = interface.index
    # Around a ring, the co-polar field is the mean of those in and across the plane of incidence.
    parts = kept / rays["throughput"], kept, area, field, field * left.mean(axis=0)
    sent, power, whole, total, passed = (float((weights * part).sum()) for part in parts)

    spillover = caught_share(
        pattern,
        layout.half_angle,
        lambda angle: laws.kernels.source_spread(angle, layout.half_angle, laws.rims[0]),
    )
    taper, transmission = (
        taper_efficiency(total, power, whole),
        power / sent * (passed / total) ** 2,
    )
    return Efficiency(spillover, taper, spillover * taper * transmission, transmission)

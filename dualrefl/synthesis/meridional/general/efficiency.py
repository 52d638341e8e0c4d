"""The efficiency by geometrical optics, where the surfaces may lose power or set the amplitude."""

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.synthesis.meridional.efficiency import efficiency_factors
from dualrefl.synthesis.meridional.general.solution import GeneralRays, GeneralSolution
from dualrefl.synthesis.meridional.solution import SolvedRays
from dualrefl_generated import fresnel


def general_efficiency(solution: GeneralSolution) -> tuple[float, float, float]:
    """The spillover, taper and transmission efficiencies."""
    problem, kernels = solution.problem, solution.problem.kernels

    def densities(s: Array) -> Array:
        rays = solution.rays(s)
        theta1, radius = rays.prescribed.theta1, rays.position("aperture_r")
        sent = kernels.feed_density(theta1, problem.power(theta1)) * rays.theta1_rate
        area = kernels.aperture_density(radius, 1.0) * np.abs(rays.x2p_rate)
        power = np.where(area > 0, np.abs(solution.aperture_power(rays)), 0.0)
        field = np.sqrt(power) * area
        # The mean of the two planes is the co-polar field.
        passed = field * through_bare_faces(solution, rays).mean(axis=0)
        return np.array([sent, sent * rays.ray.throughput, power * area, field, passed])

    edges = solution.panels.edges
    caught, kept, power, field, passed = (
        np.array([Antiderivative(lambda s, row=row: densities(s)[row], edges, 1e-10).total])  # type: ignore[misc]
        for row in range(5)
    )
    spillover, taper = efficiency_factors(problem, caught, field, power)
    return float(spillover[0]), float(taper[0]), float((kept / caught * (passed / field) ** 2)[0])


def through_bare_faces(solution: GeneralSolution, rays: SolvedRays) -> Array:
    """The share of each ray's field that Fresnel's reflections leave, in the E- and H-planes."""
    assert isinstance(rays, GeneralRays)
    optics, left = solution.laws.optics, np.ones((2, *rays.s.shape))
    if optics is not None:
        index = optics.index
        for interface, cosines in zip(optics.interfaces, rays.normal_components, strict=True):
            if interface.is_bare:
                # A negative index is taken to have a permeability of -1.
                left *= fresnel.transmission(abs(index), abs(interface.index), *np.abs(cosines))
            index = interface.index
    return left

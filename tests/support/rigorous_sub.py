"""The field of a subreflector by the moment method, which shares nothing with the edge theories."""

import numpy as np

from dualrefl.analysis.rings.currents import CurrentSolver
from dualrefl.analysis.rings.radiation import RadiatedField
from dualrefl.analysis.rings.sampling import choose_sampling
from wave_cases import case_of


class RigorousSub:
    """Fields are on the scale of the design's feed pattern, with exp(+jwt)."""

    def __init__(self, antenna):
        self.k = antenna.design.wavenumber
        case = case_of(antenna.design, antenna, blockage=False)
        self.feed, self.reflectors = case.feed, case.system.profiles
        self.solver = CurrentSolver(case, 1, choose_sampling(self.reflectors, self.k, 12))
        self.sub = self.solver.surface("sub", self.reflectors.sub)

    def pattern(self, angle):
        """E- and H-plane far fields, feed included, by the angle from the main vertex."""
        sheets = (self.sub.sheet(self.sub.feed_current),)
        field = RadiatedField(sheets, self.feed, True, rim_height=-self.k * self.feed.origin)
        return field(np.pi - angle) / self.feed.scale

    def on_main(self):
        """Radii, and the size of the field that the main reflector sends up from them, by plane."""
        main = self.solver.surface("main", self.reflectors.main)
        along, around = self.solver.solve(self.sub, main).on_main.reshape(2, -1)
        r, _, dr, _ = main.mesh.rings
        # The current is 2 n x H, and each part is held times the width that it flows across.
        fields = np.abs([along / r, around / dr])
        return r / self.k, self.k * fields / (2 * self.feed.scale)

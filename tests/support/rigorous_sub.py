"""The field of a subreflector by the moment method, which shares nothing with the edge theories."""

import numpy as np

from dualrefl.analysis.currents import CurrentSolver
from dualrefl.analysis.far_field import RadiatedField
from dualrefl.analysis.illumination import illuminate
from dualrefl.analysis.sampling import choose_sampling
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.resampling import splined


class RigorousSub:
    """Fields are on the scale of the design's feed pattern, with exp(+jwt)."""

    def __init__(self, antenna):
        self.k = antenna.design.wavenumber
        self.feed = illuminate(antenna.design, self.k)
        self.reflectors = Reflectors(splined(antenna.sub), splined(antenna.main))
        sampling = choose_sampling(self.reflectors, self.k, 12)
        self.solver = CurrentSolver(self.feed, "hybrid", False, sampling)
        self.sub = self.solver.surface("sub", self.reflectors.sub)

    def pattern(self, angle):
        """E- and H-plane far fields, feed included, by the angle from the main vertex."""
        sheets = (self.sub.sheet(self.sub.feed_current),)
        return RadiatedField(sheets, self.feed, with_feed=True)(np.pi - angle) / self.feed.scale

    def on_main(self):
        """Radii, and the size of the field that the main reflector sends up from them, by plane."""
        main = self.solver.surface("main", self.reflectors.main)
        along, around = self.solver.solve(self.sub, main).on_main.reshape(2, -1)
        r, _, dr, _ = main.mesh.rings
        # The current is 2 n x H, and each part is held times the width that it flows across.
        fields = np.abs([along / r, around / dr])
        return r / self.k, self.k * fields / (2 * self.feed.scale)

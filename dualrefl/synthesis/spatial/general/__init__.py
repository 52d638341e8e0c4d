"""Any described laws with no axis: the Gauss-Newton method on four Zernike series.

A ray has a point in each of two unit discs, the feed's and the aperture's. Over one of them, the
series hold its point in the other, and the lengths of its first and last legs. ``laws`` gives the
residuals there, ``newton`` brings them to zero, ``solve`` raises the degree until the error is
small, and ``solution`` turns the series into rays.
"""

"""The feed of the ku-band example: a corrugated conical horn, computed and not measured.

Its mouth holds the hybrid mode HE11, slightly off balance, under the spherical phase of the
flare, and radiates as a Huygens source. Phases follow exp(+jwt) about the centre of the mouth.

    python tests/support/ku_horn.py > dualrefl/design/examples/ku-horn.cut
"""

import numpy as np
from scipy.special import j0, jn_zeros, jv, roots_legendre

FREQUENCY_GHZ = 12.5
#: In millimetres.
MOUTH_RADIUS, SLANT_LENGTH = 33.0, 160.0
#: The weight of the J2 term, which is absent at the frequency where the corrugations balance.
IMBALANCE = 0.06
WAVENUMBER = 2 * np.pi * FREQUENCY_GHZ / 299.792458


def _planes(theta):
    nodes, weights = roots_legendre(64)
    r = MOUTH_RADIUS * (nodes + 1) / 2
    area = weights * r * np.exp(-1j * WAVENUMBER * (np.hypot(SLANT_LENGTH, r) - SLANT_LENGTH))
    mode, across = jn_zeros(0, 1) * r / MOUTH_RADIUS, WAVENUMBER * np.outer(np.sin(theta), r)
    co, cross = j0(across) @ (area * j0(mode)), IMBALANCE * jv(2, across) @ (area * jv(2, mode))
    return np.array([co + cross, co - cross]) * (1 + np.cos(theta)) / 2


def planes(theta):
    """The E- and H-plane fields, whose squared magnitudes are directivities."""
    cosines, weights = roots_legendre(200)
    power = np.mean(np.abs(_planes(np.arccos(cosines))) ** 2, axis=0) @ weights / 2
    return _planes(theta) / np.sqrt(power)


def cut_file():
    e_plane, h_plane = planes(np.radians(np.arange(181)))
    lines = []
    for phi, share in (0, 1), (45, 0.5), (90, 0):
        co, cross = share * e_plane + (1 - share) * h_plane, (phi == 45) * (e_plane - h_plane) / 2
        rows = np.column_stack([co.real, co.imag, cross.real, cross.imag]) + 0.0
        lines += [
            f"Corrugated horn at {FREQUENCY_GHZ} GHz, computed from an HE11 aperture field",
            f"0.0 1.0 181 {phi:.1f} 3 1 2",
            *(" ".join(f"{value:15.8E}" for value in row) for row in rows),
        ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(cut_file(), end="")

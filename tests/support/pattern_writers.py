"""Feeds with known answers, written out in every format. Nothing here uses the readers' code.

A feed's field is built as a Cartesian vector, and each polarisation basis as explicit unit vectors.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import lpmv


def unit_vectors(theta, phi):
    """Radial, theta and phi unit vectors, stacked on the first axis."""
    cos, sin = np.cos(theta), np.sin(theta)
    return (
        np.array([sin * np.cos(phi), sin * np.sin(phi), cos]),
        np.array([cos * np.cos(phi), cos * np.sin(phi), -sin]),
        np.array([-np.sin(phi), np.cos(phi), 0 * phi]),
    )


@dataclass(frozen=True)
class Horn:
    """Crossed electric and magnetic dipoles behind a Gaussian beam, under exp(+jwt)."""

    polarisation: tuple = (1, 0)
    position: tuple = (0, 0, 0)  # in wavelengths
    magnetic: float = 0.6  # 1 would make the E-plane and the H-plane alike
    sharpness: float = 6.0
    aberration: float = 0.0  # the phase leads by this many radians times (1 - cos(theta))^2
    monopole: float = 0.0  # an axial dipole, which radiates in mode 0

    def beam(self, theta):
        drop = 1 - np.cos(theta)
        return np.exp(-self.sharpness * drop + 1j * self.aberration * drop**2)

    def planes(self, theta):
        """The E-plane and H-plane fields in closed form; 1 on the axis."""
        cos, scale = np.cos(theta), self.beam(theta) / (1 + self.magnetic)
        return scale * (cos + self.magnetic), scale * (1 + self.magnetic * cos)

    def vector(self, theta, phi):
        radial = unit_vectors(theta, phi)[0]
        px, py = self.polarisation
        electric = np.array([px, py, self.monopole])[:, None]
        field = electric - radial * np.sum(radial * electric, axis=0)
        field = field + self.magnetic * np.cross(np.array([[-py], [px], [0]]), radial, axis=0)
        # The wave exp(-jkr) has less far to go from a source that is nearer the observer.
        lead = 2 * np.pi * np.dot(self.position, radial)
        return field * self.beam(theta) * np.exp(1j * lead)

    def components(self, theta_deg, phi_deg, basis="spherical"):
        theta, phi = np.radians(theta_deg), np.radians(phi_deg)
        _, first, second = unit_vectors(theta, phi)
        if basis in ("ludwig", "circular"):
            cos, sin = np.cos(phi), np.sin(phi)
            first, second = first * cos - second * sin, first * sin + second * cos
        if basis.endswith("circular"):  # right, then left
            first, second = (first - 1j * second) / 2**0.5, (first + 1j * second) / 2**0.5
        field = self.vector(theta, phi)
        return np.sum(field * first.conj(), axis=0), np.sum(field * second.conj(), axis=0)


THETA, PHI = np.arange(0, 181, 5.0), np.arange(0, 361, 45.0)


def theta_fastest(theta, phi):
    return np.tile(theta, len(phi)), np.repeat(phi, len(theta))


def rows(*columns):
    return "".join(" ".join(f"{x: .9E}" for x in row) + "\n" for row in zip(*columns, strict=True))


def parts(first, second):
    return first.real, first.imag, second.real, second.imag


def cut(horns, theta=THETA, phi=PHI, basis="ludwig", text="Field data", conical=False, third=False):
    code = {"spherical": 1, "circular": 2, "ludwig": 3}[basis]
    swept, held = (phi, theta) if conical else (theta, phi)
    out = ""
    for horn in horns:
        for angle in held:
            angles = [swept, np.full(len(swept), angle)][:: -1 if conical else 1]
            out += f"{text}\n{swept[0]:.7f} {swept[1] - swept[0]:.7f} {len(swept)} {angle:.4f} "
            out += f"{code} {1 + conical} {2 + third}\n"
            out += rows(*parts(*horn.components(*angles, basis)), *[swept] * (2 * third))
    return out


def gigahertz(horns):
    return [(1e9 * (12 + index), horn) for index, horn in enumerate(horns)]


def ffd(horns, theta=THETA, phi=PHI, frequencies=True):
    out = "".join(f"{each[0]:g} {each[-1]:g} {len(each)}\n" for each in (theta, phi))
    out += f"Frequencies {len(horns)}\n" * frequencies
    for hertz, horn in gigahertz(horns):
        out += f"Frequency {hertz:.6e}\n" * frequencies
        out += rows(*parts(*horn.components(*theta_fastest(phi, theta)[::-1])))
    return out


def ffs(horns, theta=THETA, phi=PHI):
    out = "// CST Farfield Source File\n \n// Version:\n3.0\n\n// Data Type\nFarfield\n\n"
    out += f"// #Frequencies\n{len(horns)}\n\n// Position\n0 0 0\n\n// zAxis\n0 0 1\n\n"
    out += "// xAxis\n1 0 0\n\n// Radiated/Accepted/Stimulated Power , Frequency\n"
    out += "".join(f"0.4\n0.45\n0.5\n{hertz:.6e}\n\n" for hertz, _ in gigahertz(horns))
    angles = theta_fastest(theta, phi)
    for horn in horns:
        out += f"\n// >> Total #phi samples, total #theta samples\n{len(phi)} {len(theta)}\n\n"
        out += "// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):\n"
        out += rows(*angles[::-1], *parts(*horn.components(*angles)))
    return out


def ffe(horns, theta=THETA, phi=PHI):
    out = "##File Type: Far field\n##File Format: 4\n** A remark\n"
    angles = theta_fastest(theta, phi)
    for hertz, horn in gigahertz(horns):
        out += f"\n#Request Name: Horn\n#Frequency: {hertz:.8E}\n#Coordinate System: Spherical\n"
        out += f"#No. of Theta Samples: {len(theta)}\n#No. of Phi Samples: {len(phi)}\n"
        out += '# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)""Re(Ephi)" "Im(Ephi)""Gain(Total)"\n'
        out += rows(*angles, *parts(*horn.components(*angles)), 0 * angles[0] - 3)
    return out


CST_NAMES = {
    "spherical": ("Theta", "Phi  "),
    "ludwig": ("Cross", "Copol"),
    "circular": ("Left ", "Right"),
    "spherical circular": ("Left ", "Right"),
}


def cst(horns, theta=THETA, phi=PHI, basis="spherical", unit="V/m"):
    def level(field):
        if unit.lower().startswith("db"):
            return 20 * np.log10(np.maximum(abs(field), 1e-15))
        return abs(field) ** (1 if unit else 2)

    angles, out = theta_fastest(theta, phi), ""
    for horn in horns:
        pair = horn.components(*angles, basis)[:: -1 if "circular" in basis else 1]
        out += f"Theta [deg.]  Phi   [deg.]  Abs(E   )[{unit:6}]  "
        out += "".join(f"Abs({x})[{unit:6}]  Phase({x})[deg.]  " for x in CST_NAMES[basis])
        out += "Ax.Ratio[dB    ]\n" + "-" * 120 + "\n"
        columns = [each for x in pair for each in (level(x), np.angle(x, deg=True) % 360)]
        out += rows(*angles, level(np.hypot(*np.abs(pair))), *columns, 0 * angles[0] + 40)
    return out


def table(horns, theta=THETA):
    """The two principal planes of horns that are polarised along x."""
    out = "frequency_ghz,theta_deg,e_plane_db,e_phase_deg,h_plane_db,h_phase_deg\n"
    for hertz, horn in gigahertz(horns):
        planes = [horn.components(theta, 0 * theta + phi, "ludwig")[0] for phi in (0, 90)]
        columns = [y for x in planes for y in (20 * np.log10(abs(x)), np.angle(x, deg=True))]
        text = rows(0 * theta + hertz / 1e9, theta, *columns)
        out += "".join(",".join(line.split()) + "\n" for line in text.splitlines())
    return out


def cst_polar(horn, planes=(0, 90), basis="spherical", unit="dBi", theta=THETA):
    """Each plane goes out at one phi and comes back at the opposite one."""
    out = ""
    for phi in planes:
        out += cst([horn], theta, [phi], basis, unit)
        out += cst([horn], theta[-2:0:-1], [phi + 180], basis, unit).split("\n", 2)[2]
    return out


def toward(x, y, z):
    """Theta and phi of a direction, in degrees."""
    return np.degrees(np.arctan2(np.hypot(x, y), z)), np.degrees(np.arctan2(y + 0.0, x + 0.0))


def turntable(azimuth, elevation):
    """The direction, and the unit vectors of azimuth and of elevation."""
    a, e = np.radians(azimuth), np.radians(elevation)
    return (
        np.array([np.sin(a) * np.cos(e), np.sin(e), np.cos(a) * np.cos(e)]),
        np.array([np.cos(a), 0 * a, -np.sin(a)]),
        np.array([-np.sin(a) * np.sin(e), np.cos(e), -np.cos(a) * np.sin(e)]),
    )


def cst_turntable(horn, up=THETA - 90, around=2 * THETA[:-1:] - 180, swapped=False):
    """Ludwig 2: elevation and azimuth or, with x and y ``swapped``, alpha and epsilon."""
    up, around = theta_fastest(up, around)
    radial, *axes = np.array(turntable(around, up))[:, [1, 0, 2] if swapped else [0, 1, 2]]
    field = horn.vector(*np.radians(toward(*radial)))
    pair = [np.sum(field * axis, axis=0) for axis in axes][:: -1 if swapped else 1]
    names = (
        ("Alpha", "Epsi.", "Alpha", "Epsil") if swapped else ("Elev.", "Azim.", "Azimu", "Eleva")
    )
    out = f"{names[0]} [deg.]  {names[1]} [deg.]  Abs(V   )[V     ]  "
    out += "".join(f"Abs({x})[V     ]  Phase({x})[deg.]  " for x in names[2:])
    columns = [each for x in pair for each in (abs(x), np.angle(x, deg=True) % 360)]
    return f"{out}\n{'-' * 99}\n" + rows(up, around, np.hypot(*np.abs(pair)), *columns)


def grd(horns, grid=7, basis="ludwig", ragged=False):
    x, y = {7: (PHI, THETA), 1: [np.linspace(-1, 1, 41)] * 2}.get(grid, [THETA - 90] * 2)
    a, b = theta_fastest(x, y)
    angles = {
        7: (b, a),
        1: toward(a, b, np.sqrt(np.maximum(1 - a**2 - b**2, 0))),
        4: toward(*turntable(-a, b)[0]),
        5: (np.hypot(a, b), toward(-a, b, 0)[1]),
        6: toward(*turntable(b, -a)[0][[1, 0, 2]]),
        9: toward(*turntable(a, b)[0]),
        10: toward(*turntable(b, a)[0][[1, 0, 2]]),
    }[grid]
    out = "Field data in grid\nFREQUENCIES [GHz]:\n" + rows([f / 1e9 for f, _ in gigahertz(horns)])
    code = {"spherical": 1, "circular": 2, "ludwig": 3}[basis]
    out += f"++++\n1\n{len(horns)} {code} 2 {grid}\n" + "0 0\n" * len(horns)
    for horn in horns:
        out += f"{x[0]} {y[0]} {x[-1]} {y[-1]}\n{len(x)} {len(y)} {int(ragged)}\n"
        values = np.array(parts(*horn.components(*angles, basis)))
        for height in y:
            kept = (b == height) & ((np.hypot(a, b) <= x[-1] * 1.0001) | (not ragged))
            out += f"{kept[b == height].argmax() + 1} {kept.sum()}\n" * ragged
            out += rows(*values[:, kept])
    return out


def sph(horns, degrees=26, orders=2):
    """Projects the field on the normalised far-field functions of spherical near-field ranges."""
    cosine, weights = np.polynomial.legendre.leggauss(degrees + 10)
    theta, phi = theta_fastest(np.arccos(cosine), np.arange(16) * np.pi / 8)
    weights, out = np.tile(weights, 16) / 16, ""

    def row(field, m, n):
        def legendre(angle):
            ratio = np.prod(np.arange(n - abs(m) + 1.0, n + abs(m) + 1))
            return (-1) ** m * lpmv(abs(m), n, np.cos(angle)) * np.sqrt((n + 0.5) / ratio)

        slope = (legendre(theta + 1e-6) - legendre(theta - 1e-6)) / 2e-6
        around = 1j * m * legendre(theta) / np.sin(theta)
        factor = (-1) ** max(m, 0) * (-1j) ** n * np.exp(1j * m * phi) / np.sqrt(n * (n + 1))
        kinds = factor * np.array([[-1j * around, 1j * slope], [slope, around]])
        return np.sum(np.conj(field * kinds) * weights, axis=(1, 2))  # under exp(-jwt)

    for hertz, horn in gigahertz(horns):
        field = np.array(horn.components(np.degrees(theta), np.degrees(phi)))
        out += f"Source: horn, Freq [GHz]: {hertz / 1e9}\nSWE\n90 16 {degrees} {orders}\n"
        out += "Rotation angles (Theta, Phi, Chi)=(0.0, 0.0, 0.0)\n" + "0. 180. 0. 359.99 0.\n" * 2
        out += "\n\n"
        for order in range(orders + 1):
            span = range(max(order, 1), degrees + 1)
            found = np.array([row(field, m, n) for n in span for m in sorted({-order, order})])
            out += f"{order} {np.sum(abs(found) ** 2) / 2:.9E}\n" + rows(*parts(*found.T))
    return out


REPORT_COMPONENTS = {
    "spherical": ("Theta", "Phi"),
    "ludwig": ("L3X", "L3Y"),
    "circular": ("RHCP", "LHCP"),
    "spherical circular": ("RHCP", "LHCP"),
}
REPORT_FORMS = {
    "parts": {"re(rE{}) [V]": np.real, "im(rE{}) [mV]": lambda x: 1000 * x.imag},
    "polar": {"mag(rE{}) [V]": np.abs, "ang_rad(rE{}) [rad]": np.angle},
    "gain": {
        "dB(RealizedGain{}) []": lambda x: 20 * np.log10(abs(x) + 1e-15),
        "ang_deg(rE{}) [deg]": lambda x: np.angle(x, deg=True),
    },
}


def as_csv(columns):
    lines = rows(*columns.values()).splitlines()
    return "".join(
        ",".join(cells) + "\n" for cells in [[f'"{x}"' for x in columns], *map(str.split, lines)]
    )


def report(horn, basis="spherical", form="parts", across=None, theta=THETA, phi=PHI):
    """The columns of an HFSS report: long, or with Phi or Theta ``across`` its headings."""

    def traces(angles, settings=""):
        pair = zip(REPORT_COMPONENTS[basis], horn.components(*angles, basis), strict=True)
        return {
            heading.format(name) + settings: part(field)
            for name, field in pair
            for heading, part in REPORT_FORMS[form].items()
        }

    if across is None:
        angles = theta_fastest(theta, phi)
        sweeps = {
            "Freq [GHz]": 0 * angles[0] + 12,
            "Phi [deg]": angles[1],
            "Theta [deg]": angles[0],
        }
        return sweeps | traces(angles)
    columns = {"Theta [deg]": theta} if across == "Phi" else {"Phi [deg]": phi}
    for held in phi if across == "Phi" else theta:
        angles = (theta, 0 * theta + held) if across == "Phi" else (0 * phi + held, phi)
        columns |= traces(angles, f" - Freq='12GHz' {across}='{held:g}deg' flare='9mm'")
    return columns


SOLVER_WRITERS = {
    "GRASP .cut": cut,
    "HFSS .ffd": ffd,
    "CST .ffs": ffs,
    "FEKO .ffe": ffe,
    "CST text": cst,
}
WRITERS = SOLVER_WRITERS | {"table": table}


def saved(folder, content, name="pattern.dat"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path

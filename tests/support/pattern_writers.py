"""Feeds with known answers, written out in every format. Nothing here uses the readers' code.

A feed's field is built as a Cartesian vector, and each polarisation basis as explicit unit vectors.
"""

from dataclasses import dataclass

import numpy as np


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

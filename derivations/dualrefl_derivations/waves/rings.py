"""Rings of current, and the fields that they make on other rings.

A surface of revolution is a point (r, z) that moves along a meridian at the rate (dr, dz) and
turns through the azimuth phi. Its two tangents are `along` the meridian and `around` the axis.
A feed polarised along x drives azimuthal mode 1 only, so the current in a patch is

    J dS = (a cos(phi) along + b sin(phi) around) dtau dphi,

and the charge in it is proportional to (da/dtau + b) cos(phi). A field is likewise two numbers a
ring: its scalar products with the two tangents, less their factor of cos(phi) or sin(phi).

Between two rings, R^2 = gap^2 + 2 r rs v, where v = 1 - cos(psi) and psi is the difference in
azimuth. Each field is a polynomial in v times functions of R. So the whole integral round a ring
comes down to a few *moments*, the integrals of G v^n over psi, which are all that is left for
quadrature. Powers of v, unlike cosines, do not cancel each other when the rings nearly touch.
"""

from dataclasses import dataclass

from sympy import (
    Add,
    Expr,
    Matrix,
    Poly,
    Symbol,
    cos,
    factor,
    factor_terms,
    integrate,
    pi,
    re,
    sin,
    symbols,
)

from dualrefl_derivations.algebra import solve_in_turn
from dualrefl_derivations.waves import maxwell
from dualrefl_derivations.waves.maxwell import G1, G2, G

phi, psi = symbols("phi psi", real=True)
v = Symbol("v", nonnegative=True)

#: MOMENTS[f][n] stands for the integral of f v^n over a full turn of psi.
MOMENTS = {function: symbols(f"{function}_v:4") for function in (G, G1, G2)}


@dataclass(frozen=True)
class Ring:
    """One circle of a surface of revolution."""

    r: Expr
    z: Expr
    dr: Expr
    dz: Expr

    def point(self, azimuth: Expr) -> Matrix:
        return Matrix([self.r * cos(azimuth), self.r * sin(azimuth), self.z])

    def along(self, azimuth: Expr) -> Matrix:
        return Matrix([self.dr * cos(azimuth), self.dr * sin(azimuth), self.dz])

    def around(self, azimuth: Expr) -> Matrix:
        return self.point(phi).diff(phi).subs(phi, azimuth)

    def currents(self, azimuth: Expr) -> dict[str, Matrix]:
        """The current elements for a = 1 and for b = 1."""
        return {"a": cos(azimuth) * self.along(azimuth), "b": sin(azimuth) * self.around(azimuth)}


OBSERVER = Ring(*symbols("r z dr dz", real=True))
SOURCE = Ring(*symbols("rs zs drs dzs", real=True))

#: Where each component of the observer's current is at its peak, and so can be read off.
PEAK = {"a": 0 * pi, "b": pi / 2}


def separation(azimuth: Expr) -> Matrix:
    """From the source, which is psi further round, to the observer."""
    return OBSERVER.point(azimuth) - SOURCE.point(azimuth + psi)


def in_versine(expression: Expr) -> Expr:
    """The part of a polynomial in cos(psi) and sin(psi) that is even in psi, written in v."""
    terms = Poly(expression.expand(), sin(psi)).terms()
    even = Add(*(rest * (1 - cos(psi) ** 2) ** (n // 2) for (n,), rest in terms if n % 2 == 0))
    return even.subs(cos(psi), 1 - v).expand()


def round_the_ring(integrand: Expr) -> Expr:
    """The integral over psi, as a sum of moments. The odd part integrates to nothing."""
    even = in_versine(integrand)
    sharing: dict[Expr, Expr] = {}
    for function, moments in MOMENTS.items():
        for power, moment in enumerate(moments):
            number, geometry = factor(even.coeff(function).coeff(v, power)).as_coeff_Mul()
            sharing[geometry] = sharing.get(geometry, 0) + number * moment
    return factor_terms(Add(*(geometry * moments for geometry, moments in sharing.items())))


def induced_current(incident_h: Matrix, azimuth: Expr) -> dict[str, Expr]:
    """a cos(phi) and b sin(phi) by physical optics, where the side that faces +z is lit."""
    along, around = OBSERVER.along(azimuth), OBSERVER.around(azimuth)
    field = Matrix(symbols("Hx Hy Hz"))
    # The cross product of the tangents is the normal times the patch's area.
    current = maxwell.optics_current(along.cross(around), field)
    values = dict(zip(field, incident_h, strict=True))
    return {
        name: factor(current.dot(tangent) / tangent.dot(tangent)).xreplace(values)
        for name, tangent in (("a", along), ("b", around))
    }


def optics_coupling(component: str, source: str) -> Expr:
    """The physical-optics current on the observer, for unit current on the source."""
    azimuth = PEAK[component]
    field = maxwell.magnetic_field(SOURCE.currents(azimuth + psi)[source], separation(azimuth))
    return round_the_ring(induced_current(field, azimuth)[component])


def electric_coupling(component: str, source: str) -> Expr:
    """The tangential E on the observer, for unit current on the source."""
    azimuth = PEAK[component]
    field = maxwell.electric_field(SOURCE.currents(azimuth + psi)[source], separation(azimuth))
    return round_the_ring(OBSERVER.currents(azimuth)[component].dot(field))


def potential_coupling(component: str, source: str) -> Expr:
    """The part of that E which is -j A. It stays integrable when the two rings are one."""
    azimuth = PEAK[component]
    potential = G * SOURCE.currents(azimuth + psi)[source]
    return round_the_ring(OBSERVER.currents(azimuth)[component].dot(maxwell.induction(potential)))


def charge_coupling() -> Expr:
    """The rest of it, -j grad div A, between unit values of da/dtau + b on both rings.

    Tested with a current that ends at the rim, the gradient moves by parts onto that current.
    """
    return round_the_ring(-maxwell.induction(G * cos(psi)))


def flux_through_ring(electric: Matrix, current: Matrix) -> Expr:
    """Poynting's vector along the normal, as a mean round the ring, where |E|^2 is a power.

    ``electric`` is the tangential E, and ``current`` what physical optics makes of the H. Each
    is the peaks of its components along the meridian and around the axis, on unit tangents.
    """
    normal, magnetic = Matrix([0, 0, 1]), Matrix([*symbols("Ha Hb"), 0])
    e, j = (Matrix([a * cos(phi), b * sin(phi), 0]) for a, b in (electric, current))
    laws = (maxwell.optics_current(normal, magnetic) - j)[:2]
    h = magnetic.xreplace(solve_in_turn(laws, magnetic[:2], "H from its current"))
    flux = e.cross(h.conjugate()).dot(normal)
    return re(factor(integrate(flux.expand(), (phi, 0, 2 * pi)) / (2 * pi)), evaluate=False)

"""What the ring adds to the half plane: polarisation around the rim, and the axial caustic."""

from sympy import Expr, I, Matrix, Symbol, besselj, cos, exp, pi, sin, solve, sqrt, symbols

from dualrefl_derivations.algebra import Steps

#: The edge waves that end the incident and the reflected field, and E's angle to the edge.
A, B = symbols("A B")
delta = Symbol("delta", real=True)

_INCIDENT = Matrix([cos(delta), sin(delta)])
#: A mirror reverses the part along the edge. Across it, the sign is that of H.
_REFLECTED = Matrix([-cos(delta), sin(delta)])


def _parts(reference: Matrix) -> tuple[Expr, Expr]:
    field = A * _INCIDENT + B * _REFLECTED
    normal = Matrix([-reference[1], reference[0]])
    co, cross = (field.dot(unit).expand().collect([A, B]) for unit in (reference, normal))
    return co.trigsimp(), cross.trigsimp()


def against_incident() -> tuple[Expr, Expr]:
    """The co-polar part (3.20) and the cross-polar part, as the report defines them."""
    return _parts(_INCIDENT)


def against_reflected() -> tuple[Expr, Expr]:
    """The same, referred to the reflected field, which is the one that reaches the aperture."""
    return _parts(_REFLECTED)


#: The fields of the rays from the nearest and the farthest point of the rim.
near, far = symbols("near far")
#: Half of their difference in phase by path alone, and the azimuthal order of their sources.
xi, order = symbols("xi order", positive=True)
bessel, bessel_slope, chi = symbols("bessel bessel_slope chi", real=True)


def ring_sum() -> tuple[Steps, Expr]:
    """The field of the whole rim, which stays finite where those two rays meet on the axis.

    Sources (g0 + g1 cos psi) cos(m psi) around a ring give g0 J_m(xi) + i g1 J_m'(xi). Away from
    the axis that falls into two waves, and g0 and g1 are chosen so that these are the two rays.
    """
    g0, g1, wave = symbols("g0 g1 wave")
    field = g0 * bessel + I * g1 * bessel_slope

    hankel = sqrt(2 / (pi * xi)) * (wave + 1 / wave) / 2
    # wave is exp(i chi). Only the phase is differentiated: the amplitude's slope is smaller.
    asymptote = field.subs({bessel: hankel, bessel_slope: I * wave * hankel.diff(wave)}).expand()
    rays = [asymptote.coeff(wave, -1) / wave - near, asymptote.coeff(wave, 1) * wave - far]
    sources = solve(rays, [g0, g1])
    steps = {
        chi: xi - order * pi / 2 - pi / 4,
        wave: exp(I * chi),
        bessel: besselj(order, xi),
        bessel_slope: besselj(order, xi).diff(xi),
    }
    return steps | {source: sources[source].factor() for source in (g0, g1)}, field

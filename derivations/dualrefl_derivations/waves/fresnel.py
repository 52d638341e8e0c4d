"""What a plane wave keeps of its field on crossing from one dielectric to another.

The surface is z = 0. By Maxwell's equations, the electric and magnetic fields along it are the
same on both sides.
"""

from sympy import Dummy, Expr, Matrix, sqrt, symbols

from dualrefl_derivations.algebra import reduced, solve_in_turn

n_before, n_after, cos_before, cos_after = symbols(
    "n_before n_after cos_before cos_after", positive=True
)
_ACROSS = Matrix([0, 1, 0])


def transmission(in_plane: bool) -> Expr:
    """The transmitted field over the incident, each scaled so that its square is the power.

    ``in_plane`` says whether the electric field lies in the plane of incidence.
    """
    # Snell's law: the index times the sine is the same for all three waves.
    along, reflected, transmitted = Dummy(), Dummy(), Dummy()

    def wave(index: Expr, cosine: Expr) -> tuple[Matrix, Matrix]:
        """E and H of a wave of unit size, with H in units of E in free space."""
        direction = Matrix([along / index, 0, cosine])
        if in_plane:
            return _ACROSS.cross(direction), index * _ACROSS
        return _ACROSS, index * direction.cross(_ACROSS)

    def flux(electric: Matrix, magnetic: Matrix) -> Expr:
        return electric.cross(magnetic)[2]

    waves = wave(n_before, cos_before), wave(n_before, -cos_before), wave(n_after, cos_after)
    jumps = [
        one + reflected * back - transmitted * on for one, back, on in zip(*waves, strict=True)
    ]
    laws = [part for jump in jumps for part in jump[:2] if part != 0]
    size = solve_in_turn(laws, [reflected, transmitted], "Fresnel's coefficients")[transmitted]
    return reduced(size) * sqrt(flux(*waves[2]) / flux(*waves[0]))

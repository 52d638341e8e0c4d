"""What the subreflector's rim sees: the half plane that touches it, and two wavefronts."""

from sympy import Abs, Expr, I, Matrix, Piecewise, Symbol, exp, pi, solve, sqrt, symbols

from dualrefl_derivations.algebra import Steps, change
from dualrefl_derivations.diffraction.notation import Gamma2, axial, incidence, k, phi
from dualrefl_derivations.laws import feed_ray, second_ray
from dualrefl_derivations.optics.legs import along_feed_ray, path_change
from dualrefl_derivations.optics.reflection import after_sub, slope
from dualrefl_derivations.optics.tubes import alpha_slope, widening, x, z
from dualrefl_derivations.symbols import I1, alpha, theta1, theta2

#: The subreflector's curvature, positive where it bulges at the feed.
curvature = Symbol("curvature", real=True)
#: The radius of the feed's wavefront (3.9b), and one over that of the reflected wavefront.
R1, reflected_curvature = symbols("R1 reflected_curvature", real=True)


def half_plane_angles() -> Steps:
    """(3.26) to (3.28). The face lies so that the reflected ray is at phi = pi - incidence."""
    face = Symbol("face", real=True)
    to_source, to_observer = -theta1 - face, Gamma2 - face
    (found,) = solve(to_observer.subs(Gamma2, theta2) + to_source - pi, face)
    return {phi: to_observer.subs(face, found), incidence: to_source.subs(face, found)}


def wavefronts() -> Steps:
    """Each radius is the distance between neighbouring rays over the angle between them."""
    run = Symbol("run", real=True)  # dx1/d(theta1)
    step = Matrix([run, slope * run])
    feed_width = change(along_feed_ray(), {theta1: 1, alpha: alpha_slope})
    (run_of_rays,) = solve(step.dot(feed_ray.diff(theta1)) - R1, run)

    bend = curvature * sqrt(1 + slope**2) ** 3
    turn = change(after_sub(), {theta1: 1, slope: bend * run})
    return {
        R1: feed_width.dot(feed_ray.diff(theta1)).trigsimp(),
        theta2: after_sub(),
        run: run_of_rays,
        reflected_curvature: turn / step.dot(second_ray.diff(theta2)),
    }


def feed_amplitude() -> Expr:
    """(3.38) without its factors of k: power over the section of a tube of rays."""
    in_meridian, around = widening(theta1, along_feed_ray()[0], R1)
    return sqrt(I1 / (in_meridian * around**axial))


#: A tube's widths, in the meridian and around the axis, over those of a reference section.
width, girth = symbols("width girth", real=True)
path, caustics = symbols("path caustics", real=True)


def carried() -> Expr:
    """What a ray's field is multiplied by. Each caustic that it passes costs a quarter turn.

    A width changes sign at a caustic. ``caustics`` counts any that the two signs do not show.
    """
    sections = zip(widening(theta1, Abs(girth), Abs(width)), widening(theta1, 1, 1), strict=True)
    in_meridian, around = (here / reference for here, reference in sections)
    collapsed = [Piecewise((1, size < 0), (0, True)) for size in (width, girth)]
    turns = caustics + collapsed[0] + axial * collapsed[1]
    return exp(I * (k * path - turns * pi / 2)) / sqrt(in_meridian * around**axial)


def far_path() -> Expr:
    """The path from (x, z) to a distant observer, less that from the origin."""
    return -path_change(pi - Gamma2, x, z)

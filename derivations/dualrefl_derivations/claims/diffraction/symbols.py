"""The symbols that Chapters 3 and 5 add to those of Chapter 1, and how they are typeset."""

from sympy import Eq, Expr, Symbol, symbols

from dualrefl_derivations.inner import inner_symbol

#: The subreflector's rim lies nu = alpha + beta in front of the aperture. A final m is the rim.
nu, x1m, x2m, r1m, rho2m = symbols("nu x1m x2m r1m rho2m", positive=True)
theta1m, theta2m, psi_m = symbols("theta1m theta2m psi_m", real=True)
k = Symbol("k", positive=True)

#: A point at distance R from the centre of that rim, in the direction Gamma2 from the axis. The
#: edge ray through it has the direction gamma2, and gamma3 once the main reflector has turned it.
R = Symbol("R", positive=True)
Gamma2, gamma2, gamma3 = symbols("Gamma2 gamma2 gamma3", real=True)

#: Where the edge ray meets the main reflector, the slope there, and the lengths of its two legs.
x3, y3, slope3, rho4, rho5 = symbols("x3 y3 slope3 rho4 rho5", real=True)
#: The paraboloid's focal length.
f2 = Symbol("f2", positive=True)

#: Power per unit solid angle of Gamma2 and of gamma2, and per unit area of the aperture.
Jp, Je, I3e = symbols("Jp Je I3e", positive=True)
#: The edge field's path at the aperture and at its ray's crossing of the axis.
Ce, Ce0 = symbols("Ce Ce0", real=True)


def equal(left: Expr, right: Expr | float) -> Eq:
    """An equation as it stands. SymPy would try to decide it, which slows every import."""
    return Eq(left, right, evaluate=False)


def d(quantity: Symbol) -> Symbol:
    """The change from one ray to the next. ``d(d(x))`` takes even steps in Gamma2."""
    return inner_symbol(f"d{quantity}", real=True)


def rate(quantity: Symbol, variable: Symbol = Gamma2) -> Expr:
    return d(quantity) / d(variable)


def notation(**latex: str) -> dict[Symbol, str]:
    """LaTeX for the symbols above and for these, and for their differentials."""
    names = _LATEX | latex
    prefixes = {"": "", "d": "d", "dd": "d^2 "}
    return {
        Symbol(prefix + name): f"{{{shown}{text}}}"
        for name, text in names.items()
        for prefix, shown in prefixes.items()
    }


_LATEX = {
    "x1m": "x_{1m}",
    "x2m": "x_{2m}",
    "r1m": "r_{1m}",
    "rho2m": r"\rho_{2m}",
    "theta1m": r"\theta_{1m}",
    "theta2m": r"\theta_{2m}",
    "Gamma2": r"\Gamma_2",
    "gamma2": r"\gamma_2",
    "gamma3": r"\gamma_3",
    "x2": "x_2",
    "x3": "x_3",
    "y3": "y_3",
    "slope3": r"\left(\frac{dy_3}{dx_3}\right)",
    "R": "R",
    "alpha_i": r"\alpha'",
    "pm": r"(\pm 1)",
    "signeg": r"(\pm 1)",
    "delta_p": r"\delta",
    "amplitude1m": r"\mathcal{J}_{1m}",
    "I1m": "I_{1m}",
    "G_rim": r"G_{Ae}(\rho_{2m})",
    "U_along": r"U_{e\parallel}",
    "U_across": r"U_{e\perp}",
    "xi": r"\xi",
    "Y1": "Y_1",
    "Y2": "Y_2",
    "Delta2": r"\Delta_2",
    "Gamma2R": r"\Gamma_{2R}",
    "area_ratio": r"\text{ratio of areas}",
    "fraction": r"\text{fraction}",
    "ratio": r"\text{ratio}",
    "Jp": "J_e'",
    "Je": "J_e",
    "I3e": "I_{3e}",
    "Ce": "C_e",
    "Ce0": "C_{e0}",
}

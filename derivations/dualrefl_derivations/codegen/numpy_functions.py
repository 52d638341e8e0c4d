"""How NumPy and SciPy spell SymPy's functions. A function that is not here cannot be generated.

``{0}`` is the first argument. Real arguments give a real result, or NaN where SymPy's is complex.
"""

_NUMPY = "sin cos tan sinh cosh tanh exp log floor sign expm1 log1p log2 log10 exp2 hypot"
_SCIPY = "erf erfc erfi erfinv erfcinv gamma beta hankel1 hankel2"

SPELLINGS = {
    **{name: f"np.{name}({{all}})" for name in _NUMPY.split()},
    **{name: f"special.{name}({{all}})" for name in _SCIPY.split()},
    # Elementary functions.
    "asin": "np.arcsin({0})",
    "acos": "np.arccos({0})",
    "atan": "np.arctan({0})",
    "atan2": "np.arctan2({0}, {1})",
    "asinh": "np.arcsinh({0})",
    "acosh": "np.arccosh({0})",
    "atanh": "np.arctanh({0})",
    "sec": "1 / np.cos({0})",
    "csc": "1 / np.sin({0})",
    "cot": "1 / np.tan({0})",
    "sech": "1 / np.cosh({0})",
    "csch": "1 / np.sinh({0})",
    "coth": "1 / np.tanh({0})",
    "asec": "np.arccos(np.divide(1, {0}))",
    "acsc": "np.arcsin(np.divide(1, {0}))",
    "acot": "np.arctan(np.divide(1, {0}))",
    "asech": "np.arccosh(np.divide(1, {0}))",
    "acsch": "np.arcsinh(np.divide(1, {0}))",
    "acoth": "np.arctanh(np.divide(1, {0}))",
    "sinc": "np.sinc({0} / np.pi)",
    # Corners, steps and the parts of a complex number.
    "Abs": "np.abs({0})",
    "ceiling": "np.ceil({0})",
    "frac": "np.mod({0}, 1)",
    "Mod": "np.mod({0}, {1})",
    "Heaviside": "np.heaviside({0}, {1})",
    "re": "np.real({0})",
    "im": "np.imag({0})",
    "arg": "np.angle({0})",
    "conjugate": "np.conj({0})",
    # Conditions.
    "Equality": "np.equal({0}, {1})",
    "Unequality": "np.not_equal({0}, {1})",
    "StrictLessThan": "np.less({0}, {1})",
    "LessThan": "np.less_equal({0}, {1})",
    "StrictGreaterThan": "np.greater({0}, {1})",
    "GreaterThan": "np.greater_equal({0}, {1})",
    "Not": "np.logical_not({0})",
    "ITE": "np.where({0}, {1}, {2})",
    # The gamma function's family.
    "factorial": "special.gamma({0} + 1)",
    "binomial": "special.binom({0}, {1})",
    "RisingFactorial": "special.poch({0}, {1})",
    "FallingFactorial": "special.poch({0} - {1} + 1, {1})",
    "loggamma": "special.loggamma({0})",
    "harmonic": "special.psi({0} + 1) + np.euler_gamma",
    "lowergamma": "special.gamma({0}) * special.gammainc({0}, {1})",
    "uppergamma": "special.gamma({0}) * special.gammaincc({0}, {1})",
    "zeta": "special.zeta({all})",
    # Bessel's and Airy's functions.
    "besselj": "special.jv({0}, {1})",
    "bessely": "special.yv({0}, {1})",
    "besseli": "special.iv({0}, {1})",
    "besselk": "special.kv({0}, {1})",
    "jn": "special.spherical_jn({0}, {1})",
    "yn": "special.spherical_yn({0}, {1})",
    "airyai": "special.airy({0})[0]",
    "airyaiprime": "special.airy({0})[1]",
    "airybi": "special.airy({0})[2]",
    "airybiprime": "special.airy({0})[3]",
    # Named integrals.
    "Ei": "special.expi({0})",
    "li": "special.expi(np.log({0}))",
    "expint": "special.expn({0}, {1})",
    "Si": "special.sici({0})[0]",
    "Ci": "np.where(np.less({0}, 0), np.nan, special.sici({0})[1])",
    "Shi": "special.shichi({0})[0]",
    "Chi": "np.where(np.less({0}, 0), np.nan, special.shichi({0})[1])",
    "fresnels": "special.fresnel({0})[0]",
    "fresnelc": "special.fresnel({0})[1]",
    "elliptic_k": "special.ellipk({0})",
    "elliptic_f": "special.ellipkinc({0}, {1})",
    "polygamma": "special.polygamma({0}, {1})",
    # Orthogonal polynomials, of any degree.
    "legendre": "special.eval_legendre({all})",
    "chebyshevt": "special.eval_chebyt({all})",
    "chebyshevu": "special.eval_chebyu({all})",
    "gegenbauer": "special.eval_gegenbauer({all})",
    "jacobi": "special.eval_jacobi({all})",
    "laguerre": "special.eval_laguerre({all})",
    "assoc_laguerre": "special.eval_genlaguerre({all})",
    "assoc_legendre": "special.lpmv({1}, {0}, {2})",
    "hermite": "special.eval_hermite({all})",
}

#: Of any number of arguments, as nested calls of two, which broadcast where ``reduce`` does not.
PAIRWISE = {
    "Max": "np.maximum",
    "Min": "np.minimum",
    "And": "np.logical_and",
    "Or": "np.logical_or",
    "Xor": "np.logical_xor",
}

#: SciPy would round any other order of these down, without a word.
WHOLE_ORDER = ("jn", "yn", "expint", "polygamma", "hermite")

#: The generalised hypergeometric function, by the numbers of its upper and lower parameters.
HYPERGEOMETRIC = {(0, 1): "special.hyp0f1", (1, 1): "special.hyp1f1", (2, 1): "special.hyp2f1"}

"""Print one SymPy expression for MATLAB, with no toolbox, and for Octave.

``real_only`` and ``choose`` are at the foot of each generated file. The first gives NaN, as NumPy
does, where MATLAB would go on in complex numbers.
"""

from sympy import Expr
from sympy.printing.octave import OctaveCodePrinter

from dualrefl_derivations.codegen.languages.spelling import TablePrinter, alike, relations

_HAS_REAL_POWER = "{1} >= 0 | ({1} < 0 & {0} == floor({0}))"
_SPELLINGS = {
    **alike("sin cos tan sec csc cot atan acot atan2 sinh cosh tanh sech csch coth asinh acsch"),
    **alike("exp expm1 hypot floor sign erf erfc erfinv erfcinv gamma"),
    **alike("sqrt log log2 log10 log1p asin acos asec acsc", "real_only(NAME({all}))"),
    **alike("acosh atanh asech acoth", "real_only(NAME({all}))"),
    # Complex arithmetic would leave a trace of an imaginary part on these where they are real.
    **alike("besselj besseli", f"choose({_HAS_REAL_POWER}, real(NAME({{all}})), NaN)"),
    **alike("bessely besselk", "choose({1} >= 0, real(NAME({all})), NaN)"),
    "Pow": "(choose({0} < 0 & {1} ~= floor({1}), NaN, {0}).^{1})",
    **relations(unequal="~="),
    "NaN": "NaN",
    "Infinity": "Inf",
    "NegativeInfinity": "(-Inf)",
    "BooleanTrue": "true",
    "BooleanFalse": "false",
    "reciprocal": "(1./{0})",
    "whole_power": "({0}.^{1})",
    "exp2": "pow2({all})",
    "sinc": "choose({0} == 0, 1, sin({0})./{0})",
    "factorial": "gamma({0} + 1)",
    "Abs": "abs({all})",
    "ceiling": "ceil({all})",
    "frac": "({0} - floor({0}))",
    "Mod": "({0} - {1}.*floor({0}./{1}))",
    # MATLAB's own max and min would pass over a NaN.
    "Max": "choose({0} > {1} | isnan({0}), {all})",
    "Min": "choose({0} < {1} | isnan({0}), {all})",
    "Heaviside": "choose({0} == 0, {1}, (sign({0}) + 1)/2)",
    "And": "({0} & {1})",
    "Or": "({0} | {1})",
    "Xor": "({0} ~= {1})",
    "Not": "(~{0})",
    "ITE": "choose({all})",
}

_KEYWORDS = (
    *("case", "catch", "classdef", "do", "elseif", "end", "function", "otherwise", "parfor"),
    *("persistent", "spmd", "switch", "until", "endif", "endfor", "endwhile", "endfunction"),
)


class MatlabPrinter(TablePrinter, OctaveCodePrinter):  # type: ignore[misc]
    title = "MATLAB"
    spellings = _SPELLINGS

    @staticmethod
    def is_reserved(name: str) -> bool:
        return name in _KEYWORDS

    def _number(self, number: Expr) -> str:
        return super()._number(number).removesuffix(".0")

"""Print one SymPy expression as C99, which needs only <math.h>."""

import re

from sympy.printing.c import C99CodePrinter

from dualrefl_derivations.codegen.languages.spelling import TablePrinter, alike, relations

_SPELLINGS = {
    **alike("sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh sqrt hypot"),
    **alike("exp exp2 expm1 log log2 log10 log1p floor erf erfc"),
    **relations(unequal="!="),
    "NaN": "NAN",
    "Infinity": "INFINITY",
    "NegativeInfinity": "(-INFINITY)",
    "BooleanTrue": "1",
    "BooleanFalse": "0",
    "reciprocal": "(1.0/{0})",
    "whole_power": "pow({all})",
    "Pow": "pow({all})",
    "sec": "(1.0/cos({all}))",
    "csc": "(1.0/sin({all}))",
    "cot": "(1.0/tan({all}))",
    "sech": "(1.0/cosh({all}))",
    "csch": "(1.0/sinh({all}))",
    "coth": "(1.0/tanh({all}))",
    "asec": "acos(1.0/{0})",
    "acsc": "asin(1.0/{0})",
    "acot": "atan(1.0/{0})",
    "asech": "acosh(1.0/{0})",
    "acsch": "asinh(1.0/{0})",
    "acoth": "atanh(1.0/{0})",
    "sinc": "({0} == 0.0 ? 1.0 : sin({0})/{0})",
    "gamma": "tgamma({all})",
    "factorial": "tgamma({0} + 1.0)",
    "Abs": "fabs({all})",
    "ceiling": "ceil({all})",
    # C's own fmod, fmax and fmin would take the dividend's sign, and pass over a NaN.
    "frac": "({0} - floor({0}))",
    "Mod": "({0} - {1}*floor({0}/{1}))",
    "Max": "({0} > {1} || isnan({0}) ? {0} : {1})",
    "Min": "({0} < {1} || isnan({0}) ? {0} : {1})",
    "sign": "({0} > 0.0 ? 1.0 : {0} < 0.0 ? -1.0 : {0})",
    "Heaviside": "({0} > 0.0 ? 1.0 : {0} < 0.0 ? 0.0 : {0} == 0.0 ? {1} : NAN)",
    "And": "({0} && {1})",
    "Or": "({0} || {1})",
    "Xor": "({0} != {1})",
    "Not": "(!{0})",
    "ITE": "({0} ? {1} : {2})",
}

#: The keywords of C and of C++, which may read the header, and the macros of the usual headers.
_RESERVED = re.compile(
    r"""alignas|alignof|asm|auto|bitand|bitor|bool|case|catch|char|compl|concept|const|constexpr
    |decltype|default|delete|do|double|enum|explicit|export|extern|false|float|friend|goto|inline
    |int|long|mutable|namespace|new|noexcept|nullptr|operator|private|protected|public|register
    |requires|restrict|short|signed|sizeof|static|struct|switch|template|this|throw|true|typedef
    |typeid|typename|typeof|union|unsigned|using|virtual|void|volatile|xor
    |I|complex|NAN|INFINITY|NULL|EOF|BUFSIZ|MAXFLOAT|errno|stdin|stdout|stderr|linux|unix|i386
    |math_errhandling|[LP]_tmpnam|P_tmpdir|\w+_MAX|(M|FP|HUGE|MATH|SEEK|EXIT)_\w*[^\W_]""",
    re.VERBOSE,
)


class CPrinter(TablePrinter, C99CodePrinter):  # type: ignore[misc]
    title = "C"
    spellings = _SPELLINGS

    @staticmethod
    def is_reserved(name: str) -> bool:
        return bool(_RESERVED.fullmatch(name))

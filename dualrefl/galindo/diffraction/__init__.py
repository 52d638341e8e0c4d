"""The field that the subreflector's rim diffracts, and the report's way to correct for it.

Inside this package the time factor is the report's, exp(-iwt), and x is signed: the rim point
whose rays the synthesis follows is at +x, so a Gregorian's aperture is at -x. Results are turned
to exp(+jwt) and plain radii in `result`.
"""

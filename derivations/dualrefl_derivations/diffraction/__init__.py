"""The field that the subreflector's rim diffracts. The time factor is the report's, exp(-iwt)."""

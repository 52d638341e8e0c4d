"""Why a formulation could not be turned into a solver."""


class FormulationError(Exception):
    """A step of the derivation failed. ``step`` names it."""

    def __init__(self, step: str, reason: str) -> None:
        super().__init__(f"the formulation fails at the step '{step}': {reason}")
        self.step, self.reason = step, reason

"""The errors that dualrefl raises on purpose. Each message names the cause and the cure."""


class DualreflError(Exception):
    """Base of every refusal. The command line prints its message and exits with status 2."""


class InputError(DualreflError, ValueError):
    """A file, option or argument cannot be used as given."""


class ImpossibleDesignError(DualreflError, ValueError):
    """The input is well formed, but no such antenna exists.

    ``quantity`` is a short, stable name for what failed. ``radius`` is the aperture radius of
    the ray at which it failed, or None where no single ray is to blame.
    """

    def __init__(self, message: str, quantity: str = "", radius: float | None = None) -> None:
        super().__init__(message)
        self.quantity = quantity
        self.radius = radius

"""The values of --vary."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.readers.numbers import plain_signs
from dualrefl.studies.sweep.grid import require_size

_FORMS = "TABLE.KEY=START:STOP:COUNT or TABLE.KEY=A,B,C, such as feed.exponent=8:24:17"


def parse_ranges(texts: Sequence[str]) -> dict[str, Array]:
    """Values by key. A sweep that is too large is refused before any are made."""
    if not texts:
        raise InputError(f"say what to vary, with --vary {_FORMS}")
    ranges: dict[str, tuple[int, Callable[[], Array]]] = {}
    for text in texts:
        name, _, values = (part.strip() for part in text.partition("="))
        name = name if name.lower().startswith("parameters.") else name.lower()
        if name in ranges:
            raise InputError(f"{name} is varied twice. Give it once, with all its values.")
        try:
            ranges[name] = _parse(plain_signs(values))
        except InputError as error:
            raise InputError(f"--vary {text:.100}: {error}") from None
        except (ValueError, OverflowError):
            raise InputError(f"--vary takes {_FORMS}, not {text!r:.100}") from None
    require_size([count for count, _ in ranges.values()])
    return {name: make() for name, (_, make) in ranges.items()}


def _parse(text: str) -> tuple[int, Callable[[], Array]]:
    if ":" not in text:
        listed = [float(word) for word in text.split(",")]
        return len(listed), partial(np.array, listed)
    start, stop, count = map(float, text.split(":"))
    if not math.isfinite(stop - start):
        raise InputError("START and STOP must be finite")
    if not (count >= 1 and count.is_integer()):
        raise InputError("COUNT is the number of values, not the step, so a whole number from 1")
    if count == 1 and start != stop:
        raise InputError("one value cannot reach from START to STOP; raise COUNT")
    return int(count), partial(_even_steps, start, stop, int(count))


def _even_steps(start: float, stop: float, count: int) -> Array:
    """Both ends are included, and a step that should give 0.3 gives exactly that."""
    values = np.linspace(start, stop, count)
    digits = 14 - math.floor(math.log10(max(abs(start), abs(stop)) or 1))
    if 0 <= digits <= 22:
        values[1:-1] = values[1:-1].round(digits)
    return values

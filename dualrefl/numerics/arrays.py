"""Names for the array types that the runtime passes around."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
ComplexArray: TypeAlias = NDArray[np.complex128]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Function: TypeAlias = Callable[[Array], Array]
#: Many functions at once: ``family(which, x)``, where ``which`` matches the last axis of x.
Functions: TypeAlias = Callable[[Indices, Array], Array]

#: The index of a family's only member.
ONLY: Indices = np.zeros((), np.intp)

"""Run a long formula on a large array, a slice at a time."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

# Few enough points that the temporaries stay in the processor's cache, and reuse their memory.
_POINTS = 8192


def in_slices(function: Callable[..., tuple[Any, ...]], *arguments: Any) -> Any:
    """``function(*arguments)``, whose results each have the arguments' common shape."""
    shape = np.broadcast(*arguments).shape
    if (count := math.ceil(math.prod(shape) / _POINTS)) <= 1:
        return function(*arguments)
    sliced = [np.shape(one)[-1:] == shape[-1:] for one in arguments]
    whole: Any = None
    for start, stop in pairwise(np.linspace(0, shape[-1], min(count, shape[-1]) + 1).astype(int)):
        parts = zip(arguments, sliced, strict=True)
        found = function(*(one[..., start:stop] if cut else one for one, cut in parts))
        whole = whole if start else np.empty((len(found), *shape))
        for row, values in zip(whole, found, strict=True):
            row[..., start:stop] = values
    return getattr(found, "_make", tuple)(whole)

"""An antenna whose beam has left +z is turned back, solved, and its field turned out again.

So every method samples, converges and casts shadows about the beam, however far that has moved.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.far_field import turn_toward
from dualrefl.analysis.rays.bundle import trace_bundle
from dualrefl.errors import InputError
from dualrefl.model.as_built import displaced
from dualrefl.model.moves import Move
from dualrefl.model.surfaces.displaced import Departure
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array

_WIDEST_DEG = 60


class Aimed(NamedTuple):
    """An antenna as it stands, and the rotation vector that takes +z to its rays' direction."""

    system: System
    turn: Array

    @property
    def upright(self) -> System:
        """The same antenna, turned as a whole until its rays leave along +z."""
        if not self.system.may_point_anywhere:
            return self.system
        move = Move(turn=-self.turn, pivot=self.system.main.rim.mean(axis=1))
        return displaced(self.system, move, Departure(move), Departure(move))


def aimed(case: Case) -> Aimed:
    if not case.system.may_point_anywhere:
        return Aimed(case.system, np.zeros(3))
    unshaded = replace(case, options=replace(case.options, blockage=False))
    turn = turn_toward(trace_bundle(unshaded).aim)
    if (angle := math.degrees(np.linalg.norm(turn))) > _WIDEST_DEG:
        raise InputError(
            f"as built, the rays leave about {angle:.0f} deg from +z; check the units of [as_built]"
        )
    return Aimed(case.system, turn)

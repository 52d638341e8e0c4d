"""From a pattern file to a feed: choose the block, keep mode 1, find the centre, and smooth."""

import hashlib
import math
import os
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.feeds.blocks import choose_block, frequency_warnings
from dualrefl.feeds.fitted import fit_planes
from dualrefl.feeds.half_cuts import SAME_ANGLE, HalfCuts, half_cuts
from dualrefl.feeds.modes import mode_one
from dualrefl.feeds.phase_centre import sideways_offset
from dualrefl.feeds.reading import FeedReading
from dualrefl.feeds.smoothing import MOST_TERMS
from dualrefl.readers.far_field import PatternFile
from dualrefl.readers.patterns import read_pattern_file

_USUAL_TAPER = 10 ** (-12 / 10)
_WIDEST_DEFAULT = math.radians(60)
_WEAKEST_AXIS = 10 ** (-20 / 10)
_LEAST_KEPT = 0.25


def read_feed(
    path: str | os.PathLike[str],
    *,
    half_angle_deg: float | None = None,
    frequency_ghz: float | None = None,
    block: int | None = None,
    columns: Sequence[str] | None = None,
    fit_terms: int | None = None,
) -> FeedReading:
    """Read a feed's pattern, and fit it over the cone that the subreflector fills.

    Without ``half_angle_deg`` the cone ends where the pattern is 12 dB down, or at 60 degrees.
    The other arguments are the design's keys of the same names.
    """
    _check_arguments(half_angle_deg, frequency_ghz, fit_terms)
    path = Path(path)
    file = _parsed(path, _version(path), tuple(columns or ()))
    frequency_hz = None if frequency_ghz is None else frequency_ghz * 1e9
    block = choose_block(file, block, frequency_hz)
    return _fitted(file, block, half_angle_deg, frequency_hz, fit_terms)


@lru_cache(maxsize=2)
def _fitted(
    file: PatternFile,
    block: int,
    half_angle_deg: float | None,
    frequency_hz: float | None,
    fit_terms: int | None,
) -> FeedReading:
    path, pattern = file.path, file.blocks[block]
    cuts = half_cuts(path, pattern)
    _require_axial_beam(path, cuts)
    half_angle = _usual_cone(cuts) if half_angle_deg is None else math.radians(half_angle_deg)
    _require_cone(path, cuts, half_angle)

    x, y = sideways_offset(cuts, half_angle) if pattern.has_phase else (0.0, 0.0)
    mode = mode_one(cuts.moved_sideways(x, y))
    if mode.kept_fraction < _LEAST_KEPT:
        raise InputError(
            f"{path}: only {mode.kept_fraction:.0%} of the power is in azimuthal mode 1, so this "
            "is no feed for a symmetric antenna. Check that its beam lies along +z."
        )
    fit = fit_planes(cuts.theta, mode.planes, half_angle, fit_terms)
    frequency_hz = frequency_hz or pattern.frequency_hz
    return FeedReading(
        file=file,
        block=block,
        frequency_ghz=None if frequency_hz is None else frequency_hz / 1e9,
        cuts=cuts,
        mode=mode,
        fit=fit,
        phase_centre_wavelengths=(x, y, fit.centre) if pattern.has_phase else None,
        file_warnings=(*file.warnings, *frequency_warnings(pattern, frequency_hz)),
    )


def _check_arguments(
    half_angle_deg: float | None, frequency_ghz: float | None, fit_terms: int | None
) -> None:
    if half_angle_deg is not None and not 0 < half_angle_deg < 90:
        raise InputError(f"the half angle must be between 0 and 90 degrees, not {half_angle_deg}")
    if frequency_ghz is not None and not 1e-9 <= frequency_ghz <= 1e9:
        raise InputError(f"the frequency must be from 1e-9 to 1e9 GHz, not {frequency_ghz}")
    if fit_terms is not None and not 2 <= fit_terms <= MOST_TERMS:
        raise InputError(f"fit_terms must be from 2 to {MOST_TERMS}, not {fit_terms}")


def _version(path: Path) -> Hashable:
    """A value that changes whenever the file does, since a sweep reads it for every design."""
    with suppress(OSError, ValueError):  # The reader will say what is wrong.
        if path.is_file():
            status = path.stat()
            if status.st_size < 1_000_000:
                # It could be rewritten within one tick of the file system's clock.
                return hashlib.sha256(path.read_bytes()).digest()
            return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
    return object()


@lru_cache(maxsize=2)
def _parsed(path: Path, _version: Hashable, columns: tuple[str, ...]) -> PatternFile:
    return read_pattern_file(path, columns)


def _require_axial_beam(path: Path, cuts: HalfCuts) -> None:
    peak = math.degrees(cuts.theta[cuts.power.argmax()])
    if cuts.theta[0] > 1.01 * (cuts.theta[1] - cuts.theta[0]):
        raise InputError(
            f"{path} starts at theta = {math.degrees(cuts.theta[0]):.4g} deg. Extend it to the "
            "beam's axis, which must be theta = 0: nothing is extrapolated."
        )
    if cuts.power[0] < _WEAKEST_AXIS * cuts.power.max() or peak >= 90:
        raise InputError(
            f"{path}: the pattern is strongest at theta = {peak:.4g} deg, not near the axis. Turn "
            "the feed to look along +z; in a table, write levels below the peak as negative dB. "
            "A feed with a null on its axis can be given only from Python, as Feed(power=...)."
        )


def _usual_cone(cuts: HalfCuts) -> float:
    is_down = (cuts.power < _USUAL_TAPER * cuts.power.max()) & (
        np.arange(cuts.theta.size) > cuts.power.argmax()
    )
    angle = float(cuts.theta[-1])
    if is_down.any():
        pair = [is_down.argmax(), is_down.argmax() - 1]
        levels = np.log(np.maximum(cuts.power[pair] / cuts.power.max(), 1e-30))
        angle = float(np.interp(np.log(_USUAL_TAPER), levels, cuts.theta[pair]))
    return min(angle, _WIDEST_DEFAULT)


def _require_cone(path: Path, cuts: HalfCuts, half_angle: float) -> None:
    wanted = f"the half angle of {math.degrees(half_angle):.6g} deg"
    if cuts.theta[-1] < half_angle - SAME_ANGLE:
        raise InputError(
            f"{path} ends at theta = {math.degrees(cuts.theta[-1]):.6g} deg, short of {wanted}. "
            "Extend it, or check the angle's unit: nothing is extrapolated."
        )
    if cuts.theta.size < 3 or cuts.theta[1] >= half_angle * (1 - 1e-9):
        raise InputError(
            f"{path} has fewer than two samples inside {wanted}. Export it at finer steps."
        )

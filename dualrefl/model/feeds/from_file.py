"""From a pattern file to a feed: choose the block, keep mode 1, find the centre, and smooth."""

import hashlib
import math
import os
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.feeds.blocks import choose_block, frequency_warnings
from dualrefl.model.feeds.fitted import FittedPlanes, fit_planes
from dualrefl.model.feeds.half_cuts import HalfCuts, half_cuts
from dualrefl.model.feeds.irregular import SAME_ANGLE
from dualrefl.model.feeds.matching import matched_on_axis
from dualrefl.model.feeds.modes import ModeOne, mode_one
from dualrefl.model.feeds.phase_centre import sideways_offset
from dualrefl.model.feeds.reading import FeedReading
from dualrefl.model.feeds.smoothing import MOST_TERMS
from dualrefl.readers.far_field import PatternFile, SampledPattern
from dualrefl.readers.patterns import read_pattern_file

_USUAL_TAPER = 10 ** (-12 / 10)
_WIDEST_DEFAULT = math.radians(60)
_WEAKEST_AXIS = 10 ** (-20 / 10)
_LEAST_KEPT = 0.25


def read_feed(
    path: str | os.PathLike[str],
    *,
    half_angle_deg: float | None = None,
    inner_angle_deg: float = 0.0,
    frequency_ghz: float | None = None,
    block: int | None = None,
    columns: Sequence[str] | None = None,
    fit_terms: int | None = None,
) -> FeedReading:
    """Read a feed's pattern, and fit it over the cone that the subreflector fills.

    Without ``half_angle_deg`` the cone ends where the pattern is 12 dB down, or at 60 degrees.
    A feed with a null on its axis needs ``inner_angle_deg``, where the cone begins.
    The other arguments are the design's keys of the same names.
    """
    _check_arguments(half_angle_deg, frequency_ghz, fit_terms)
    if not 0 <= inner_angle_deg < (half_angle_deg or 90):
        raise InputError(f"the inner angle must be from 0 to the half angle, not {inner_angle_deg}")
    path = Path(path)
    file = _parsed(path, _version(path), tuple(columns or ()))
    frequency_hz = None if frequency_ghz is None else frequency_ghz * 1e9
    block = choose_block(file, block, frequency_hz)
    return _fitted(file, block, half_angle_deg, inner_angle_deg, frequency_hz, fit_terms)


@lru_cache(maxsize=2)
def _fitted(
    file: PatternFile,
    block: int,
    half_angle_deg: float | None,
    inner_angle_deg: float,
    frequency_hz: float | None,
    fit_terms: int | None,
) -> FeedReading:
    path, pattern = file.path, file.blocks[block]
    _require_mode(path, pattern.power_share)
    cuts, warnings = matched_on_axis(half_cuts(path, pattern))
    inner_angle = _inner_angle(path, cuts, math.radians(inner_angle_deg))
    half_angle = _usual_cone(cuts) if half_angle_deg is None else math.radians(half_angle_deg)
    _require_cone(path, cuts, inner_angle, half_angle)
    (x, y), mode, fit = _analysed(pattern, cuts, inner_angle, half_angle, fit_terms)
    _require_mode(path, mode.kept_fraction)
    frequency_hz = frequency_hz or pattern.frequency_hz
    return FeedReading(
        file=file,
        block=block,
        frequency_ghz=None if frequency_hz is None else frequency_hz / 1e9,
        cuts=cuts,
        mode=mode,
        fit=fit,
        phase_centre_wavelengths=(x, y, fit.centre) if pattern.has_phase else None,
        directivity=None if inner_angle else partial(_directivity, pattern, cuts),
        file_warnings=(
            *file.warnings,
            *pattern.warnings,
            *warnings,
            *frequency_warnings(pattern, frequency_hz),
        ),
    )


def _analysed(
    pattern: SampledPattern,
    cuts: HalfCuts,
    inner_angle: float,
    half_angle: float,
    fit_terms: int | None,
) -> tuple[tuple[float, float], ModeOne, FittedPlanes]:
    """The sideways offset of the phase centre, the mode about that point, and its fit."""
    x, y = sideways_offset(cuts, half_angle, inner_angle) if pattern.has_phase else (0.0, 0.0)
    centred = cuts.moved_sideways(x, y)
    # A null on the axis has no polarisation, and may belong to a mode of any order.
    ring, orders = (cuts.peak, (1, 0, 2, 3)) if inner_angle else (0, (1,))
    modes = [mode_one(centred, pattern.power_share, ring, order) for order in orders]
    mode = max(modes, key=lambda each: round(each.kept_fraction, 2))
    return (x, y), mode, fit_planes(cuts.theta, mode.planes, half_angle, fit_terms, inner_angle)


def _directivity(pattern: SampledPattern, cuts: HalfCuts) -> float:
    """From a fit of the main beam alone, so that the design's cone has no say in it."""
    half_angle = max(_usual_cone(cuts), float(cuts.theta[2]))
    _, mode, fit = _analysed(pattern, cuts, 0.0, half_angle, None)
    return 2 * mode.kept_fraction / fit.power_within(float(fit.theta[-1]))


def _require_mode(path: Path, share: float) -> None:
    if share < _LEAST_KEPT:
        raise InputError(
            f"{path}: only {share:.0%} of the power is in azimuthal mode 1, so this is no feed "
            "for a symmetric antenna. Check that its beam lies along +z, and its origin on that "
            "axis. A tracking mode needs a file of cuts, and geometry.feed_inner_angle_deg."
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


def _inner_angle(path: Path, cuts: HalfCuts, given: float) -> float:
    """Where the fit begins. A feed that shines along its axis is fitted from there."""
    peak = math.degrees(cuts.theta[cuts.peak])
    starts_late = cuts.theta[0] > 1.01 * np.diff(cuts.theta[:3]).max()
    has_null = cuts.power[0] < _WEAKEST_AXIS * cuts.power.max()
    if starts_late and cuts.theta[0] > given + SAME_ANGLE:
        raise InputError(
            f"{path} starts at theta = {math.degrees(cuts.theta[0]):.4g} deg. Extend it to the "
            "beam's axis, which must be theta = 0: nothing is extrapolated."
        )
    if (has_null and not given) or peak >= 90:
        raise InputError(
            f"{path}: the pattern is strongest at theta = {peak:.4g} deg, not near the axis. Turn "
            "the feed to look along +z; in a table, write levels below the peak as negative dB. "
            "A feed with a null on its axis needs geometry.feed_inner_angle_deg "
            "(`read_feed(inner_angle_deg=...)`)."
        )
    return given if has_null or starts_late else 0.0


def _usual_cone(cuts: HalfCuts) -> float:
    power = cuts.power / cuts.power[cuts.peak]
    is_down = (power < _USUAL_TAPER) & (np.arange(cuts.theta.size) > cuts.peak)
    angle = float(cuts.theta[-1])
    if is_down.any():
        pair = [is_down.argmax(), is_down.argmax() - 1]
        levels = np.log(np.maximum(power[pair], 1e-30))
        angle = float(np.interp(np.log(_USUAL_TAPER), levels, cuts.theta[pair]))
    return min(angle, _WIDEST_DEFAULT)


def _require_cone(path: Path, cuts: HalfCuts, inner_angle: float, half_angle: float) -> None:
    wanted = f"the half angle of {math.degrees(half_angle):.6g} deg"
    if cuts.theta[-1] < half_angle - SAME_ANGLE:
        raise InputError(
            f"{path} ends at theta = {math.degrees(cuts.theta[-1]):.6g} deg, short of {wanted}. "
            "Extend it, or check the angle's unit: nothing is extrapolated."
        )
    is_lit = cuts.theta > inner_angle - SAME_ANGLE
    if cuts.theta.size < 3 or np.sum(is_lit & (cuts.theta < half_angle * (1 - 1e-9))) < 2:
        raise InputError(
            f"{path} has fewer than two samples inside {wanted}. Export it at finer steps."
        )

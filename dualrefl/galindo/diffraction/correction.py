"""The report's correction: subtract the edge field, synthesize again, and see what is left."""

import math
from numbers import Real

import numpy as np

from dualrefl.analysis.options import Options
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.analysis.result import Analysis
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, ImpossibleDesignError, InputError
from dualrefl.galindo.diffraction import main_rim, stopping, target
from dualrefl.galindo.diffraction.correction_result import Convergence, Correction
from dualrefl.galindo.diffraction.field import edge_field
from dualrefl.galindo.diffraction.passes import areas, best_factor, measured
from dualrefl.galindo.diffraction.result import EdgeField, Model
from dualrefl.numerics.arrays import ComplexArray
from dualrefl.progress import Progress, silent
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.refusals import REASONS
from dualrefl.synthesis.meridional.solve import synthesize
from dualrefl.synthesis.system import system_of

MOST_ITERATIONS, MOST_TO_CONVERGE = 50, 200
#: The first smoothing, in wavelengths. The report's lobe is only a third of a wavelength wide; the
#: true field has no detail so fine, except for the step where the far edge is hidden.
_SMOOTHING = {"utd": 0.5, "galindo": 0.1}
_OTHER_CURES = "Change the zone, light the aperture's edge more strongly"


def correct(
    antenna: Antenna | Design,
    *,
    model: Model = "utd",
    iterations: int | None = None,
    converge: bool = False,
    option: int | None = None,
    rotated: bool = False,
    polarisation: float | None = None,
    signeg: int = 1,
    zone: float | None = None,
    smoothing: float | None = None,
    judge: bool = True,
    near_field: bool | None = None,
    progress: Progress | None = None,
) -> Correction:
    """Reshape both reflectors so that the optics and edge fields add up to the design's own field.

    Args:
        antenna: A synthesized antenna, or a design to synthesize. It needs a frequency.
        model, polarisation, signeg: As for ``edge_field``.
        iterations: How many times to subtract the edge field and synthesize again; by default
            once. With ``converge`` it is the most that are allowed, by default 200.
        converge: Repeat until the residual settles, narrow the smoothing unless it is given, and
            go on until that gains little or no antenna exists. The best pass is the result.
        option: What the main reflector's rim does. The report's -1 changes its radius until the
            wanted field is in step with the edge field there, and its +1 moves it along the axis
            to give the corrected phase; 0 keeps it. By default, -1 for "galindo" and else 0.
        rotated: Add the constant phase of the report's (5.3a), which moves the rim along the axis.
        zone: The share of the lit radius that is corrected, from the shadow boundary. By default
            0.4, or all of it with ``converge``.
        smoothing: The length over which the edge field is smoothed first. By default it starts at
            half a wavelength, or a tenth for "galindo", and is doubled, with a warning, until an
            antenna exists.
        judge: Find the true efficiency before and after, with ``analyze`` and no blockage.
        near_field: As for ``analyze``. It concerns the judge alone: the edge field is one of rays.
        progress: Is called with the name of the present task and the fraction of it done.
    """
    refuse_offset(antenna, "correct")
    if iterations is None:
        iterations = MOST_TO_CONVERGE if converge else 1
    if zone is None:
        zone = 1.0 if converge else 0.4
    _require_settings(iterations, converge, option, zone, smoothing)
    first = edge_field(antenna, model=model, polarisation=polarisation, signeg=signeg)
    first.antenna.design.require_free_main("correct")
    inverted = first.antenna.design.geometry.ray_order == "inverted"
    if option is None:
        option = -1 if model == "galindo" and not inverted else 0
    if inverted and (option or rotated):
        raise InputError(
            "options +1 and -1 and the rotation move the main reflector's rim, but in inverted "
            "ray order the shadow boundary is at its inner edge. Use option 0, unrotated."
        )

    corrector = _Corrector(first, zone, smoothing, converge)
    passes, stopped, ending = corrector.passes, None, None
    for index in range(iterations):
        if progress is not None:
            progress("correcting", index / iterations)
        try:
            corrector.add_pass(*((0, False) if index else (option, rotated)))
        except ImpossibleDesignError as error:
            if index == 0:
                raise
            stopped = f"pass {index + 1}: {error}"
            fault = _fault(error, first.antenna.design) if error.quantity in REASONS else error
            ending = f"at pass {index + 1} {fault}"
            break
        if converge and (ending := corrector.narrow_or_end()):
            break

    convergence = None
    if converge:
        limit = f"the limit of {iterations} passes was reached"
        convergence = Convergence(bool(corrector.settled), ending or limit, len(passes) - 1)
        passes, stopped = stopping.up_to_the_best(passes), None

    before = after = unjudged = None
    if judge and signeg < 0:
        unjudged = "`analyze` has no feed of the symmetry that SIGNEG -1 stands for."
    elif judge and first.antenna.symmetry != "axial":
        unjudged = "the judge is for surfaces of revolution, not the cylindrical formulation."
    elif judge:
        try:
            before, after = _judged(first.antenna, passes[-1].antenna, near_field, progress)
        except DualreflError as error:
            unjudged = str(error)
    return Correction(
        tuple(passes), option, bool(rotated), zone, before, after, stopped, unjudged, convergence
    )


class _Corrector:
    """Holds the passes so far, and the field that the latest surfaces were shaped for."""

    def __init__(
        self, first: EdgeField, zone: float, smoothing: float | None, converge: bool
    ) -> None:
        design = first.antenna.design
        self._wavenumber = design.require_wavenumber()
        self._span = (design.geometry.main_diameter - design.geometry.inner_diameter) / 2
        least = max(_SMOOTHING[first.model] * 2 * math.pi / self._wavenumber, self._span / 1000)
        self._smoothing, self._may_widen = smoothing or least, smoothing is None
        if not self._span / 5000 <= self._smoothing <= max(self._span, least):
            raise InputError(
                f"the smoothing must be from {self._span / 5000:.4g} to {self._span:.4g} "
                f"{design.length_unit}, which is the lit radius"
            )

        narrows = converge and smoothing is None
        self._narrowest = self._smoothing * (stopping.NARROWEST if narrows else 1)
        #: The residual at which the passes settled, at each smoothing in turn.
        self.settled: list[float] = []

        fraction = target.grid(design, self._narrowest)
        radius = target.radii(design, fraction)
        fields = first.aperture(radius)
        if abs(fields.optics[0]) > 3 * abs(fields.optics[1]):
            raise InputError(
                "this classical pair sends a whole ring of rays to the aperture's centre, and "
                "has no finite field to aim at. Give geometry.inner_diameter, or shape it."
            )
        path = first.antenna.rays_to_aperture(radius).Cp
        self._wanted = target.Wanted(
            fraction, np.abs(fields.optics), path, target.window(design, fraction, zone)
        )
        self._phasor = np.exp(-1j * self._wavenumber * (path - path[0]))
        self._shaped_for = self._wanted.amplitude.astype(complex)
        self.passes = [measured(first, fields, fields.optics)]

    def add_pass(self, option: int, rotated: bool) -> None:
        old, fields = self.passes[-1].edge_field, self.passes[-1].fields
        optics, edge = ((one / self._phasor).conj() for one in (fields.optics, fields.edge))
        # Synthesis rescales a field to the feed's power, and the rim sets its constant phase.
        edge = edge / best_factor(self._shaped_for, optics, areas(old.antenna, fields.radius))

        design = old.antenna.design
        if design.aperture_field.amplitude is None:
            # The classical pair was not shaped for the feed's phase, and its field is the aim.
            from_a_point = {"feed.phase": "ignore", "feed.shape_for": None}
            design = design.replace({**from_a_point, **design.geometry.unpinned()})
        if option == -1:
            lag = math.remainder(float(np.angle(edge[-1])), math.pi)
            design = main_rim.widened(old.antenna, design, lag / self._wavenumber)
            edge = edge * np.exp(-1j * lag)

        antenna, smoothing, obstacle = self._realise(design, edge, option, rotated)
        new = edge_field(antenna, model=old.model, polarisation=old.polarisation, signeg=old.signeg)
        fields = new.aperture(target.radii(antenna.design, self._wanted.fraction))
        self.passes.append(measured(new, fields, self.passes[0].fields.optics, smoothing, obstacle))

    def narrow_or_end(self) -> str | None:
        """Choose the next pass's smoothing, or say why there is to be none."""
        # A smoothing that had to be widened stays so.
        self._smoothing = self.passes[-1].smoothing or self._smoothing
        if not stopping.has_settled(self.passes):
            return None
        self.settled.append(self.passes[-1].residual)
        self._may_widen = False
        if stopping.NARROWING * self._smoothing < self._narrowest:
            return "the residual has settled at the least smoothing allowed"
        if not stopping.narrowing_pays(self.settled):
            return "the residual has settled, and narrowing the smoothing gained little"
        self._smoothing *= stopping.NARROWING
        return None

    def _realise(
        self, design: Design, edge: ComplexArray, option: int, rotated: bool
    ) -> tuple[Antenna, float, str | None]:
        """The next antenna, the smoothing that it took, and what stood in the way of less."""
        start, smoothing, obstacle = self.passes[-1].antenna, self._smoothing, None
        while True:
            field = self._wanted.less(edge, smoothing, design)
            extra_path = main_rim.rotation(start) if rotated else 0.0
            if option == 1:
                extra_path += float(np.unwrap(np.angle(field))[-1]) / self._wavenumber
            moved = main_rim.deepened(start, design, extra_path)
            try:
                antenna = synthesize(self._wanted.design_for(field, moved))
                self._shaped_for = field
                return antenna, smoothing, obstacle
            except ImpossibleDesignError as error:
                fault = _fault(error, design)
                if not self._may_widen or smoothing > self._span / 8:
                    cure = _OTHER_CURES if self._may_widen else "Widen the smoothing"
                    raise ImpossibleDesignError(
                        f"the corrected field cannot be realised: with the edge field smoothed "
                        f"over {smoothing:.3g} {design.length_unit}, {fault}. {cure}, or use "
                        "`optimize`.",
                        error.quantity,
                        error.radius,
                    ) from error
                smoothing, obstacle = 2 * smoothing, obstacle or fault


def _fault(error: ImpossibleDesignError, design: Design) -> str:
    """What failed and where, without the cure, which is meant for a design of the user's own."""
    if error.quantity not in REASONS:
        raise error
    where = f"at aperture radius {error.radius:.4g} {design.length_unit}"
    return f"{REASONS[error.quantity].fault}, {where}"


def _judged(
    start: Antenna, end: Antenna, near_field: bool | None, progress: Progress | None
) -> tuple[Analysis, ...]:
    def judge(design: Design, antenna: Antenna, method: str) -> Analysis:
        # Unblocked: echoes between the vertices change with any depth, and hide the correction.
        options = Options(method, blockage=False, near_field=near_field)
        band = [design.require_wavenumber()]
        return analyze_system(system_of(design, antenna), band, options, progress or silent)[0]

    before = judge(start.design, start, "auto")
    # The start's feed, whose phase the corrected design may have been told to ignore.
    design = start.design.replace({"geometry": end.design.geometry.given()})
    return before, judge(design, end, before.method)


def _require_settings(
    iterations: int, converge: bool, option: int | None, zone: float, smoothing: float | None
) -> None:
    most = MOST_TO_CONVERGE if converge else MOST_ITERATIONS
    if not isinstance(iterations, int | np.integer) or not 1 <= iterations <= most:
        raise InputError(f"iterations must be a whole number from 1 to {most}")
    if option not in (None, -1, 0, 1):
        raise InputError(f"the option is -1, +1 or 0, not {option!r:.40}")
    if not isinstance(zone, Real) or not 0.01 <= zone <= 1:
        raise InputError(f"the zone is a share of the radius from 0.01 to 1, not {zone!r:.40}")
    if smoothing is not None and not (isinstance(smoothing, Real) and smoothing > 0):
        raise InputError(f"the smoothing is a length above zero, not {smoothing!r:.40}")

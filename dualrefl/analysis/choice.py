"""Which method solves an antenna, and why another cannot."""

from collections.abc import Sequence

from dualrefl.analysis.case import Case
from dualrefl.analysis.checks import require_arrangement, require_sense, require_size
from dualrefl.analysis.method import Method
from dualrefl.analysis.options import Options
from dualrefl.analysis.rays.methods import MeridionalRays, SpatialRays
from dualrefl.analysis.rings.methods import HYBRID, MOMENTS, RING_OPTICS
from dualrefl.analysis.rings.strips import StripOptics
from dualrefl.analysis.surface_po.method import SurfaceOptics
from dualrefl.errors import InputError
from dualrefl.model.system import System

#: The most rigorous come first.
METHODS: Sequence[Method] = (
    MOMENTS,
    HYBRID,
    RING_OPTICS,
    StripOptics(),
    SurfaceOptics(),
    MeridionalRays(),
    SpatialRays(),
)
TITLES = {method.name: method.title for method in reversed(METHODS)}


def require_name(name: str) -> None:
    if name not in (*TITLES, "auto"):
        raise InputError(f"the method is {', '.join(TITLES)} or auto, not {name!r}")


def able_methods(system: System, options: Options) -> list[Method]:
    """The method asked for, if any, then the lesser ones that serve optics of this kind."""
    name = options.method
    require_name(name)
    require_sense(system, options)
    fitting = [method for method in METHODS if method.takes_shape(system)]
    able = [method for method in fitting if method.objection(system) is None]
    asked = next((method for method in fitting if name in (method.name, "auto")), None)
    if asked is None:
        raise InputError(
            f"this antenna takes method {', '.join(m.name for m in fitting[::-1])} or "
            f"auto, not {name!r}, which is for surfaces of revolution"
        )
    if not able or (name != "auto" and asked not in able):
        asked = fitting[-1] if name == "auto" else asked
        instead = f'; use `method="{able[0].name}"`' if able else ""
        raise InputError(f"method {asked.name} {asked.objection(system)}{instead}")
    able = able if name == "auto" else able[able.index(asked) :]
    if name != "auto":
        _require_waves(able[0], options)
    return able


def choose_method(band: Sequence[Case]) -> Method:
    """One for every frequency: that asked for, or else the most rigorous that is quick."""
    by_frequency = sorted(band, key=lambda case: case.wavenumber)
    lowest, highest, options = by_frequency[0], by_frequency[-1], band[0].options
    able = able_methods(highest.system, options)
    require_arrangement(highest)

    def fits(method: Method) -> bool:
        return not method.obstacle(highest) and method.memory_gb(highest) <= options.memory_limit_gb

    chosen = able[0]
    if options.method == "auto":
        chosen = next(method for method in able if method.is_quick(highest) and fits(method))
    if obstacle := chosen.obstacle(highest):
        raise InputError(obstacle)
    if not fits(chosen):
        raise InputError(
            f"method {chosen.name} would need about {chosen.memory_gb(highest):.3g} GB for "
            f"reflectors {highest.main_wavelengths:.5g} and {highest.sub_wavelengths:.4g} "
            f"wavelengths across, and the limit is {options.memory_limit_gb:g} GB; use "
            f'`method="{next(filter(fits, able)).name}"`, or raise `memory_limit_gb`'
        )
    require_size(lowest, chosen.uses_waves)
    _require_waves(chosen, options)
    return chosen


def uses_near_field(system: System, options: Options, method: Method) -> bool:
    """With no choice made, a method of waves takes the true field of a feed that has one."""
    if options.near_field is None:
        return method.uses_waves and system.optics.has_point_source
    return bool(options.near_field)


def _require_waves(method: Method, options: Options) -> None:
    if options.near_field and not method.uses_waves:
        raise InputError(
            "rays have no near field; use a method of waves, or leave out `near_field=True`"
        )

"""Shaped dual-reflector antennas from the laws of geometrical optics.

The names in ``__all__`` are the public interface; the subpackages are private. Each name is
imported on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dualrefl.design.geometry import Geometry as Geometry
    from dualrefl.design.illumination import Aperture as Aperture
    from dualrefl.design.illumination import Feed as Feed
    from dualrefl.design.loading import load_design as load_design
    from dualrefl.design.offset import Offset as Offset
    from dualrefl.design.schema import Design as Design
    from dualrefl.design.struts import Struts as Struts
    from dualrefl.diffraction.correction import correct as correct
    from dualrefl.diffraction.correction_result import Correction as Correction
    from dualrefl.diffraction.field import edge_field as edge_field
    from dualrefl.diffraction.passes import CorrectionPass as CorrectionPass
    from dualrefl.diffraction.result import EdgeField as EdgeField
    from dualrefl.diffraction.samples import ApertureFields as ApertureFields
    from dualrefl.diffraction.samples import EdgePattern as EdgePattern
    from dualrefl.errors import DualreflError as DualreflError
    from dualrefl.errors import ImpossibleDesignError as ImpossibleDesignError
    from dualrefl.errors import InputError as InputError
    from dualrefl.exports.cut import write_cut as write_cut
    from dualrefl.exports.job import ExportedFile as ExportedFile
    from dualrefl.exports.result import Export as Export
    from dualrefl.exports.surfaces import export as export
    from dualrefl.feeds.from_file import read_feed as read_feed
    from dualrefl.feeds.reading import FeedReading as FeedReading
    from dualrefl.numerics.curves import Table as Table
    from dualrefl.offset.antenna import OffsetAntenna as OffsetAntenna
    from dualrefl.optimization.reshaping import optimize as optimize
    from dualrefl.optimization.result import Optimization as Optimization
    from dualrefl.solvers import synthesize as synthesize
    from dualrefl.surfaces.profile import Profile as Profile
    from dualrefl.surfaces.profile import Reflectors as Reflectors
    from dualrefl.surfaces.profile import TabulatedProfile as TabulatedProfile
    from dualrefl.surfaces.profile_file import load_profile as load_profile
    from dualrefl.sweeps.result import Sweep as Sweep
    from dualrefl.sweeps.sweeping import sweep as sweep
    from dualrefl.synthesis.antenna import Antenna as Antenna
    from dualrefl.synthesis.kernels import Kernels as Kernels
    from dualrefl.synthesis.kernels import load_kernels as load_kernels
    from dualrefl.synthesis.rays import Rays as Rays
    from dualrefl.waves.analysis import analyze as analyze
    from dualrefl.waves.analysis import analyze_band as analyze_band
    from dualrefl.waves.envelope import EnvelopeCheck as EnvelopeCheck
    from dualrefl.waves.noise import Noise as Noise
    from dualrefl.waves.offset.result import BeamMap as BeamMap
    from dualrefl.waves.offset.result import OffsetAnalysis as OffsetAnalysis
    from dualrefl.waves.offset.result import PatternCut as PatternCut
    from dualrefl.waves.pattern import Beam as Beam
    from dualrefl.waves.pattern import Pattern as Pattern
    from dualrefl.waves.ray_tubes import Budget as Budget
    from dualrefl.waves.result import Analysis as Analysis
    from dualrefl.waves.sky import Site as Site

_NAMES = {
    "design.geometry": ["Geometry"],
    "design.illumination": ["Aperture", "Feed"],
    "design.loading": ["load_design"],
    "design.offset": ["Offset"],
    "design.schema": ["Design"],
    "design.struts": ["Struts"],
    "diffraction.correction": ["correct"],
    "diffraction.field": ["edge_field"],
    "diffraction.correction_result": ["Correction"],
    "diffraction.passes": ["CorrectionPass"],
    "diffraction.result": ["EdgeField"],
    "diffraction.samples": ["ApertureFields", "EdgePattern"],
    "errors": ["DualreflError", "ImpossibleDesignError", "InputError"],
    "exports.cut": ["write_cut"],
    "exports.job": ["ExportedFile"],
    "exports.result": ["Export"],
    "exports.surfaces": ["export"],
    "feeds.from_file": ["read_feed"],
    "feeds.reading": ["FeedReading"],
    "numerics.curves": ["Table"],
    "offset.antenna": ["OffsetAntenna"],
    "optimization.reshaping": ["optimize"],
    "optimization.result": ["Optimization"],
    "solvers": ["synthesize"],
    "surfaces.profile": ["Profile", "Reflectors", "TabulatedProfile"],
    "surfaces.profile_file": ["load_profile"],
    "sweeps.result": ["Sweep"],
    "sweeps.sweeping": ["sweep"],
    "synthesis.antenna": ["Antenna"],
    "synthesis.kernels": ["Kernels", "load_kernels"],
    "synthesis.rays": ["Rays"],
    "waves.analysis": ["analyze", "analyze_band"],
    "waves.envelope": ["EnvelopeCheck"],
    "waves.noise": ["Noise"],
    "waves.offset.result": ["BeamMap", "OffsetAnalysis", "PatternCut"],
    "waves.pattern": ["Beam", "Pattern"],
    "waves.ray_tubes": ["Budget"],
    "waves.result": ["Analysis"],
    "waves.sky": ["Site"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}

__all__ = sorted(_HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value

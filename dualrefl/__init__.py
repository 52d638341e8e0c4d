"""Shaped dual-reflector antennas from the laws of geometrical optics.

The names in ``__all__`` are the public interface; the subpackages are private. Each name is
imported on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dualrefl.analysis.beam import Beam as Beam
    from dualrefl.analysis.budget import Budget as Budget
    from dualrefl.analysis.envelope import EnvelopeCheck as EnvelopeCheck
    from dualrefl.analysis.noise import Noise as Noise
    from dualrefl.analysis.pattern import BeamMap as BeamMap
    from dualrefl.analysis.pattern import Pattern as Pattern
    from dualrefl.analysis.pattern import PatternCut as PatternCut
    from dualrefl.analysis.result import Analysis as Analysis
    from dualrefl.analysis.sky import Site as Site
    from dualrefl.api.analysis import OffsetAnalysis as OffsetAnalysis
    from dualrefl.api.analysis import analyze as analyze
    from dualrefl.api.analysis import analyze_band as analyze_band
    from dualrefl.api.exporting import export as export
    from dualrefl.api.optimization import Optimization as Optimization
    from dualrefl.api.optimization import optimize as optimize
    from dualrefl.api.tolerancing import tolerances as tolerances
    from dualrefl.design.geometry import Geometry as Geometry
    from dualrefl.design.illumination import Aperture as Aperture
    from dualrefl.design.illumination import Feed as Feed
    from dualrefl.design.loading import load_design as load_design
    from dualrefl.design.offset import Offset as Offset
    from dualrefl.design.schema import Design as Design
    from dualrefl.design.struts import Struts as Struts
    from dualrefl.errors import DualreflError as DualreflError
    from dualrefl.errors import ImpossibleDesignError as ImpossibleDesignError
    from dualrefl.errors import InputError as InputError
    from dualrefl.exports.cut import write_cut as write_cut
    from dualrefl.exports.job import ExportedFile as ExportedFile
    from dualrefl.exports.result import Export as Export
    from dualrefl.galindo.diffraction.correction import correct as correct
    from dualrefl.galindo.diffraction.correction_result import Correction as Correction
    from dualrefl.galindo.diffraction.field import edge_field as edge_field
    from dualrefl.galindo.diffraction.passes import CorrectionPass as CorrectionPass
    from dualrefl.galindo.diffraction.result import EdgeField as EdgeField
    from dualrefl.galindo.diffraction.samples import ApertureFields as ApertureFields
    from dualrefl.galindo.diffraction.samples import EdgePattern as EdgePattern
    from dualrefl.model.feeds.from_file import read_feed as read_feed
    from dualrefl.model.feeds.reading import FeedReading as FeedReading
    from dualrefl.model.surfaces.profile import Profile as Profile
    from dualrefl.model.surfaces.profile import Reflectors as Reflectors
    from dualrefl.model.surfaces.profile import TabulatedProfile as TabulatedProfile
    from dualrefl.model.surfaces.profile_file import load_profile as load_profile
    from dualrefl.model.surfaces.surface import Surfaces as Surfaces
    from dualrefl.numerics.curves import Table as Table
    from dualrefl.studies.sweep.result import Sweep as Sweep
    from dualrefl.studies.sweep.sweeping import sweep as sweep
    from dualrefl.studies.tolerances.budget import Trials as Trials
    from dualrefl.studies.tolerances.result import Sensitivity as Sensitivity
    from dualrefl.studies.tolerances.result import Tolerances as Tolerances
    from dualrefl.synthesis.kernels import Kernels as Kernels
    from dualrefl.synthesis.kernels import load_kernels as load_kernels
    from dualrefl.synthesis.meridional.antenna import Antenna as Antenna
    from dualrefl.synthesis.meridional.rays import Rays as Rays
    from dualrefl.synthesis.solvers import synthesize as synthesize
    from dualrefl.synthesis.spatial.antenna import OffsetAntenna as OffsetAntenna

_NAMES = {
    "design.geometry": ["Geometry"],
    "design.illumination": ["Aperture", "Feed"],
    "design.loading": ["load_design"],
    "design.offset": ["Offset"],
    "design.schema": ["Design"],
    "design.struts": ["Struts"],
    "galindo.diffraction.correction": ["correct"],
    "galindo.diffraction.field": ["edge_field"],
    "galindo.diffraction.correction_result": ["Correction"],
    "galindo.diffraction.passes": ["CorrectionPass"],
    "galindo.diffraction.result": ["EdgeField"],
    "galindo.diffraction.samples": ["ApertureFields", "EdgePattern"],
    "errors": ["DualreflError", "ImpossibleDesignError", "InputError"],
    "exports.cut": ["write_cut"],
    "exports.job": ["ExportedFile"],
    "exports.result": ["Export"],
    "api.exporting": ["export"],
    "model.feeds.from_file": ["read_feed"],
    "model.feeds.reading": ["FeedReading"],
    "numerics.curves": ["Table"],
    "synthesis.spatial.antenna": ["OffsetAntenna"],
    "synthesis.solvers": ["synthesize"],
    "model.surfaces.profile": ["Profile", "Reflectors", "TabulatedProfile"],
    "model.surfaces.profile_file": ["load_profile"],
    "model.surfaces.surface": ["Surfaces"],
    "studies.sweep.result": ["Sweep"],
    "studies.sweep.sweeping": ["sweep"],
    "synthesis.meridional.antenna": ["Antenna"],
    "synthesis.kernels": ["Kernels", "load_kernels"],
    "synthesis.meridional.rays": ["Rays"],
    "api.analysis": ["OffsetAnalysis", "analyze", "analyze_band"],
    "api.optimization": ["Optimization", "optimize"],
    "api.tolerancing": ["tolerances"],
    "studies.tolerances.budget": ["Trials"],
    "studies.tolerances.result": ["Sensitivity", "Tolerances"],
    "analysis.beam": ["Beam"],
    "analysis.budget": ["Budget"],
    "analysis.pattern": ["BeamMap", "Pattern", "PatternCut"],
    "analysis.envelope": ["EnvelopeCheck"],
    "analysis.noise": ["Noise"],
    "analysis.result": ["Analysis"],
    "analysis.sky": ["Site"],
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

"""Turn splines into OpenCASCADE's shapes, and those into STEP. Its lengths are millimetres."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from OCP import collections
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
)
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp, gp_Pnt, gp_Pnt2d
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Precision import Precision
from OCP.STEPControl import STEPControl_Controller, STEPControl_StepModelType, STEPControl_Writer
from scipy.interpolate import BSpline

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array

_UNITS = {"m": "M", "cm": "CM", "mm": "MM", "in": "INCH"}


def revolved_face(meridian: BSpline) -> Any:
    return BRepPrimAPI_MakeRevol(_edge(meridian), gp.OZ_s()).Shape()


def revolved_solid(first: BSpline, second: BSpline) -> Any:
    """The body between two meridians. Straight lines join their rims, and their inner ends."""
    section = BRepBuilderAPI_MakeWire()
    for meridian, end in (first, -1), (second, 0):
        section.Add(_edge(meridian))
        start, stop = gp_Pnt(*first.c[end]), gp_Pnt(*second.c[end])
        if start.Distance(stop) > Precision.Confusion_s():
            section.Add(BRepBuilderAPI_MakeEdge(start, stop).Edge())
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(section.Wire()).Face(), gp.OZ_s()).Shape()


def trimmed_face(poles: Array, knots: Sequence[Array], rim: BSpline) -> Any:
    """A spline surface, inside an anticlockwise curve of its two parameters."""
    net = collections.Array2_gp_Pnt(1, poles.shape[0], 1, poles.shape[1])
    for row, column in np.ndindex(poles.shape[:2]):
        net.SetValue(row + 1, column + 1, gp_Pnt(*poles[row, column]))
    (u, u_repeats), (v, v_repeats) = map(_knots, knots)
    degree = len(knots[0]) - len(poles) - 1
    surface = Geom_BSplineSurface(net, u, v, u_repeats, v_repeats, degree, degree)
    curve = Geom2d_BSplineCurve(
        _array(collections.Array1_gp_Pnt2d, [gp_Pnt2d(*pole) for pole in rim.c]),
        *_knots(rim.t),
        rim.k,
    )
    # Cutting each to its own range repeats the end knots, as CAD programs expect.
    surface.Segment(*surface.Bounds())
    curve.Segment(curve.FirstParameter(), curve.LastParameter())
    wire = BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(curve, surface).Edge()).Wire()
    face = BRepBuilderAPI_MakeFace(surface, wire).Face()
    BRepLib.BuildCurves3d_s(face, 1e-9 * float(np.ptp(rim.c)), MaxSegment=1000)
    return face


def step_bytes(shape: Any, name: str, unit: str) -> bytes:
    """The file, which states its unit."""
    if not BRepCheck_Analyzer(shape).IsValid():
        raise InputError(f"OpenCASCADE finds that the {name}'s faces or edges cross")
    stream, done = io.BytesIO(), IFSelect_ReturnStatus.IFSelect_RetDone
    with _quietly({"write.step.unit": _UNITS[unit], "write.step.product.name": name}):
        writer = STEPControl_Writer()
        status = writer.Transfer(shape, STEPControl_StepModelType.STEPControl_AsIs)
        if status != done or writer.WriteStream(stream) != done:
            raise InputError(f"OpenCASCADE could not write the {name}")
    return stream.getvalue()


@contextmanager
def _quietly(settings: dict[str, str]) -> Iterator[None]:
    """It prints statistics, which would spoil --json; and its settings are the whole process's."""
    STEPControl_Controller.Init_s()
    printers = list(Message.DefaultMessenger_s().Printers())
    levels = [printer.GetTraceLevel() for printer in printers]
    before = {key: Interface_Static.CVal_s(key) for key in settings}

    def choose(values: dict[str, str], gravities: Iterable[Any]) -> None:
        for key, value in values.items():
            Interface_Static.SetCVal_s(key, value)
        for printer, gravity in zip(printers, gravities, strict=True):
            printer.SetTraceLevel(gravity)

    choose(settings, [Message_Gravity.Message_Fail] * len(printers))
    try:
        yield
    finally:
        choose(before, levels)


def _edge(spline: BSpline) -> Any:
    poles = _array(collections.Array1_gp_Pnt, [gp_Pnt(*pole) for pole in spline.c])
    return BRepBuilderAPI_MakeEdge(Geom_BSplineCurve(poles, *_knots(spline.t), spline.k)).Edge()


def _knots(knots: Array) -> tuple[Any, Any]:
    """The distinct knots, and how often each is repeated."""
    distinct, repeats = np.unique(knots, return_counts=True)
    return (
        _array(collections.Array1_double, distinct.tolist()),
        _array(collections.Array1_int, repeats.tolist()),
    )


def _array(kind: Any, values: Sequence[Any]) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values, start=1):
        array.SetValue(index, value)
    return array

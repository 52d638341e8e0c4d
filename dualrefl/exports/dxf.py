"""A drawing of both profiles in their places, with the radius along X and the beam along Y."""

import io
from collections.abc import Iterator

import numpy as np

from dualrefl.errors import InputError
from dualrefl.exports.chords import Chords
from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.numerics.arrays import Array

#: The codes of the header variable $INSUNITS.
_UNIT_CODES = {"in": 1, "mm": 4, "cm": 5, "m": 6}
#: Layers, with AutoCAD's numbers for blue, green, grey, red and black or white.
_LAYERS = {"MAIN": 5, "SUB": 3, "AXIS": 8, "FEED": 1, "NOTES": 7}
_EDGE_COLOUR = 4


def dxf_files(job: ExportJob) -> Iterator[ExportedFile]:
    try:
        from ezdxf.filemanagement import new
    except ImportError:
        raise InputError("it needs the package ezdxf; run `pip install ezdxf`") from None

    axial = job.system.optics.axial
    drawing = new("R2000", units=_UNIT_CODES[job.unit])
    for layer, colour in _LAYERS.items():
        drawing.layers.add(layer, color=colour)
    space = drawing.modelspace()
    profiles = {part.name.upper(): part.outline.adaptive(job.tolerance) for part in job.parts}
    for layer, chords in profiles.items():
        for points in _polylines(chords, axial):
            space.add_lwpolyline((points * job.scale).tolist(), "xy", dxfattribs={"layer": layer})
    if job.is_lens:
        drawing.layers.add("EDGE", color=_EDGE_COLOUR)
        for points in _edges(profiles["SUB"], profiles["MAIN"], axial):
            space.add_lwpolyline((points * job.scale).tolist(), "xy", dxfattribs={"layer": "EDGE"})

    feed, rim = job.feed_z, job.main.outline.high * job.scale
    heights = np.concatenate([[feed], *(chords.z for chords in profiles.values())]) * job.scale
    letter = rim / 50
    left, low, high = 0 if axial else -rim, heights.min() - letter, heights.max() + letter
    space.add_line((0, low), (0, high), dxfattribs={"layer": "AXIS"})
    space.add_point((0, feed * job.scale), dxfattribs={"layer": "FEED"})
    for number, words in enumerate(_notes(job), start=1):
        place = {"layer": "NOTES", "insert": (left, low - 2 * letter * number)}
        space.add_text(words, height=letter, dxfattribs=place)
    # Without these a CAD program opens on an empty corner, and shows the feed as one dot.
    drawing.set_modelspace_vport(1.5 * max(high - low, rim), ((left + rim) / 2, (low + high) / 2))
    drawing.header["$PDMODE"], drawing.header["$PDSIZE"] = 3, letter

    text = io.StringIO()
    drawing.write(text)
    count = sum(len(chords.r) for chords in profiles.values())
    error = max(chords.error for chords in profiles.values())
    note = "revolve about Y" if axial else "extrude along Z"
    name = "lens.dxf" if job.is_lens else "reflectors.dxf"
    yield ExportedFile(name, "dxf", job.unit, count, error, note, text.getvalue())


def _polylines(chords: Chords, axial: bool) -> list[Array]:
    """Half a section, to revolve; or the whole section of a cylinder, to extrude."""
    right = np.column_stack([chords.r, chords.z])
    if axial:
        return [right]
    left = right[::-1] * [-1, 1]
    return [left, right] if chords.r[0] > 0 else [np.vstack([left[:-1], right])]


def _edges(first: Chords, second: Chords, axial: bool) -> list[Array]:
    """The lines that close the section of a lens: at the rims, and at the inner edges."""
    ends = [-1, 0] if axial or first.r[0] + second.r[0] > 0 else [-1]
    right = [np.array([[face.r[end], face.z[end]] for face in (first, second)]) for end in ends]
    return right if axial else right + [line * [-1, 1] for line in right]


def _notes(job: ExportJob) -> list[str]:
    kind = "Optical" if any(job.refracting) else "Reflecting"
    use = "Revolve about the Y axis" if job.system.optics.axial else "Extrude along Z"
    return [
        f"{kind} faces, in {job.unit}. {use}. +Y is the beam.",
        f"Chord tolerance {job.length_text(job.tolerance, 3)}.",
        f"Feed's phase centre at Y = {job.length_text(job.feed_z)}.",
    ]

"""One feed reads alike in every layout, and a layout with a piece removed never reads otherwise."""

import re
from functools import partial
from itertools import product

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import pattern_writers as write
from budgets import examples
from dualrefl import InputError, read_feed
from pattern_writers import THETA, Horn, as_csv, report, saved

CONE = np.radians(np.linspace(0, 30, 13))
BASES = ("spherical", "circular", "ludwig")


def one(writer, **options):
    return lambda horn: writer([horn], **options)


def hfss_report(horn, **options):
    return as_csv(report(horn, **options))


def cst_text(horn, basis, unit):
    """Without a unit, only the name says that a lone component is a power."""
    return write.cst([horn], basis=basis, unit=unit).replace("(E   )[ ", "(Dir.)[ ")


LAYOUTS = {
    **{name: one(writer) for name, writer in write.SOLVER_WRITERS.items()},
    **{f"conical {basis}": one(write.cut, basis=basis, conical=True) for basis in BASES},
    **{
        f"CST {basis} in {unit}": partial(cst_text, basis=basis, unit=unit)
        for basis, unit in zip(write.CST_NAMES, ("dBi", "", "V", "dB(V/m)"), strict=True)
    },
    **{f"CST polar {basis}": partial(write.cst_polar, basis=basis) for basis in write.CST_NAMES},
    "CST azimuth": partial(write.cst_turntable, around=np.arange(-180, 180, 5.0)),
    "CST elevation all round": partial(
        write.cst_turntable, up=np.arange(0, 360, 5.0), around=THETA
    ),
    "CST alpha": partial(write.cst_turntable, around=np.arange(0, 360, 5.0), swapped=True),
    **{
        f"grd {grid}": one(write.grd, grid=grid, basis=BASES[index % 3])
        for index, grid in enumerate((1, 4, 5, 6, 7, 9, 10))
    },
    "grd ragged": one(write.grd, grid=5, ragged=True),
    "sph": one(write.sph),
    **{
        f"report {basis} {form} {across}": partial(
            hfss_report, basis=basis, form=form, across=across
        )
        for basis, form, across in product(
            write.REPORT_COMPONENTS, write.REPORT_FORMS, (None, "Phi", "Theta")
        )
    },
}

horns = st.builds(
    lambda tilt, lag, z, **shape: Horn(
        (np.cos(tilt), np.sin(tilt) * np.exp(1j * lag)), (0, 0, z), **shape
    ),
    tilt=st.floats(0, 3),
    lag=st.floats(-3, 3),
    z=st.floats(-0.7, 0.7),
    magnetic=st.floats(0.4, 1),
    sharpness=st.floats(5, 9),
)


def assert_reads_as(reading, horn, name, slack=1):
    planes, centre = reading.fit.planes(CONE), reading.phase_centre_wavelengths
    np.testing.assert_allclose(planes, horn.planes(CONE), atol=3e-4 * slack, err_msg=name)
    assert centre == pytest.approx(horn.position, abs=1e-3 * slack), name
    theta = np.linspace(0, np.pi, 2001)
    power = np.mean(np.abs(horn.planes(theta)) ** 2, axis=0) * np.sin(theta)
    directivity = 10 * np.log10(2 / np.trapezoid(power, theta))
    assert reading.summary()["directivity_dbi"] == pytest.approx(directivity, abs=0.005), name


@pytest.mark.slow
@examples(3)
@given(horn=horns)
def test_one_feed_reads_alike_in_every_layout(tmp_path_factory, horn):
    for name, layout in LAYOUTS.items():
        reading = read_feed(saved(tmp_path_factory.getbasetemp(), layout(horn)), half_angle_deg=30)
        assert_reads_as(reading, horn, name)
        given_as = np.vdot(reading.mode.polarisation, horn.polarisation)
        assert abs(given_as) == pytest.approx(1, abs=1e-4), name
        assert reading.warnings == (), name


def without_a_column(text, place, _):
    """Drops one cell of each row, and the heading above it."""
    lines = text.splitlines()
    if text.startswith('"'):
        rows = [line.split(",") for line in lines]
        index = int(place * len(rows[0]))
        return "".join(",".join(row[:index] + row[index + 1 :]) + "\n" for row in rows)
    width = len(lines[-1].split())
    index = int(place * width)
    rows = [re.findall(r"\S[^\]]*\]", line) if "]" in line else line.split() for line in lines]
    return "".join(
        (" ".join(row[:index] + row[index + 1 :]) if len(row) == width else line) + "\n"
        for row, line in zip(rows, lines, strict=True)
    )


def without_rows(text, place, count):
    lines = text.splitlines(keepends=True)
    start = int(place * len(lines))
    return "".join(lines[:start] + lines[start + count :])


def without_a_unit(text, place, count):
    units = list(re.finditer(r"\[[^\]]*\]", text))
    if not units:
        return text
    unit = units[int(place * len(units))]
    return text[: unit.start()] + "[]" * (count % 2) + text[unit.end() :]


@pytest.mark.slow
@pytest.mark.parametrize("removal", [without_a_column, without_rows, without_a_unit])
@examples(60)
@given(
    name=st.sampled_from(sorted(LAYOUTS)),
    place=st.integers(0, 999),
    count=st.sampled_from([1, 2, 9, 37, 74]),
)
@example(name="report spherical parts None", place=16, count=37)
def test_a_file_with_a_piece_removed_is_right_or_refused(
    tmp_path_factory, removal, name, place, count
):
    horn = Horn((0.8, 0.36 + 0.48j), position=(0, 0, 0.5))
    text = removal(LAYOUTS[name](horn), place / 1000, count)
    try:
        reading = read_feed(saved(tmp_path_factory.getbasetemp(), text), half_angle_deg=30)
    except InputError:
        return
    if removal is not without_rows:
        assert_reads_as(reading, horn, name)
    # Lost rows can leave a valid file of a smaller part of the sphere, which is then said. A gap
    # of one or two samples is interpolated, at the accuracy of steps three times as wide.
    elif not any(re.search("ends at|one principal|lacks samples", x) for x in reading.warnings):
        assert_reads_as(reading, horn, name, slack=10)

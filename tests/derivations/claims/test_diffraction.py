"""Chapters 3 and 5 and Appendix II: no equation is missing, and the verdicts can fail."""

import re
from pathlib import Path

import mpmath
import numpy as np
import pytest
from sympy import lambdify, pi

from dualrefl import load_design
from dualrefl.galindo.diffraction.field import edge_field
from dualrefl_derivations.claims.diffraction import half_plane, standard_set
from dualrefl_derivations.claims.diffraction.cassegrain_field import c, f1
from dualrefl_derivations.claims.diffraction.symbols import f2, k, theta2m
from dualrefl_derivations.diffraction import cassegrain, edge_rays, phasors, two_edges
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.ledger.entries import examine, select
from dualrefl_derivations.symbols import Cp
from printed_field import fields
from wrong_laws import mutants

REPORT = Path(__file__).parents[4] / "shared" / "galindo-1964.txt"
#: Each chapter's last number, and the equations that it slips in between with a letter.
NUMBERING = {
    "3": (
        94,
        "9a 9b 14a 15a 15b 15c 15d 20a 24a 24b 25a 25b 31a 32a 33a 34a 35a 36a 39a 40a 40b "
        "42a 42b 42c 43a 51a",
    ),
    "5": (44, "3a"),
}


def numbers(chapter):
    return {claim.label.partition(".")[2] for claim in select([chapter]) if claim.number}


def failures(labels, laws=AXIAL):
    entries = (examine(claim, laws) for claim in select(labels))
    return {entry.claim.label: entry.verdict.finding for entry in entries if not entry.passed}


@pytest.mark.parametrize("chapter", NUMBERING)
def test_every_numbered_equation_has_a_row(chapter):
    last, lettered = NUMBERING[chapter]
    assert numbers(chapter) == {*map(str, range(1, last + 1)), *lettered.split()}


@pytest.mark.skipif(not REPORT.exists(), reason="the report is not part of the project")
@pytest.mark.parametrize(
    ("chapter", "start", "end"),
    [
        ("3", "\nTHE EDGE DIFFRACTED FIELD", "\nCHAPTER 4"),
        ("5", "\nCORRECTING THE EDGE DIFFRACTED FIELD", "\nAPPENDIX I\n"),
    ],
)
def test_every_number_that_the_report_mentions_has_a_row(chapter, start, end):
    text = REPORT.read_text("utf-8").partition(start)[2].partition(end)[0]
    found = re.findall(r"(?:\(|\\tag\{)([1-9]\d?[a-d]?)[)}]", text)
    # Chapter 5 also cites the later equations of Chapter 3.
    own = {number for number in found if int(number.rstrip("abcd")) <= NUMBERING[chapter][0]}
    assert len(own) > 0.9 * len(numbers(chapter))
    assert own <= numbers(chapter)


def test_the_verdicts_on_the_half_plane_the_ring_and_the_phasors():
    labels = [f"3.{number}" for number in range(1, 49)] + [f"5.{n}" for n in range(1, 9)]
    assert failures([*labels, "II"]) == {}


@pytest.mark.slow
def test_every_verdict_is_the_one_on_record():
    assert failures(["3", "5", "II"]) == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "labels"),
    [
        ("snell_sub", ["3.27", "3.33", "3.36", "3.50", "5.26"]),
        ("snell_main", ["3.50", "3.84", "3.85", "3.94", "5.35"]),
        ("energy", ["3.73", "3.90", "5.25", "5.41"]),
        ("path", ["3.49", "3.75"]),
        ("malus", ["5.32"]),
        ("geometry[0]", ["3.9b", "3.38", "5.23"]),
        ("geometry[2]", ["3.46", "3.91", "5.38", "II.area-ratio"]),
        ("geometry[5]", ["3.86", "5.39"]),
    ],
)
def test_the_consequences_of_a_law_fall_with_it(law, labels):
    laws = next(laws for name, laws in mutants().items() if name.startswith(f"{law}: factor"))
    assert sorted(failures(labels, laws)) == sorted(labels)


def test_standard_set_1_has_its_known_dimensions():
    put = standard_set.standard(AXIAL).put
    found = [float(put(one)) for one in (theta2m * 180 / pi, f2, f1, c, Cp)]
    assert found == pytest.approx([79.1066, 6.054001, 0.962250, 0.490825, 11.165151], rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("wavelengths", [2, 6])
def test_the_runtime_gives_the_field_of_the_printed_equations(wavelengths):
    printed = fields(AXIAL, wavelengths)
    # Both edges, one edge, and each side of the shadow boundary, on and off the plateau.
    angles = (0.2, 0.9, 1.25, 1.379, 1.382, 1.398)
    radius, _, optics, edge = np.array([printed(angle) for angle in angles], complex).T
    design = load_design("standard-set-1", {"wavelength": 2 / wavelengths})
    found = edge_field(design, model="galindo").aperture(radius.real)
    assert found.optics == pytest.approx(optics, rel=1e-6)
    assert found.edge == pytest.approx(edge.conj(), rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("label", "module", "derivation", "step"),
    [
        ("3.solver-pattern", two_edges, "far_field", two_edges.Jp_rate),
        ("3.solver-wavefront", two_edges, "true_rays", two_edges.d_e),
        ("3.solver-aperture", edge_rays, "trace", edge_rays.spread_rate),
        ("3.solver-conics", cassegrain, "constants", cassegrain.f2),
        ("5.solver", phasors, "difference", phasors.C_slope),
    ],
)
def test_a_wrong_sign_in_a_kernel_is_noticed(monkeypatch, label, module, derivation, step):
    steps = getattr(module, derivation)()
    monkeypatch.setattr(module, derivation, lambda: steps | {step: -steps[step]})
    (entry,) = map(examine, select([label]))
    assert not entry.passed
    assert entry.verdict.counterexample


@pytest.mark.slow
def test_the_reports_lobe_is_four_times_the_optics_field():
    boundary = float(standard_set.standard(AXIAL).put(theta2m))
    radius, _, optics, edge = fields(AXIAL, 6)(boundary)
    assert float(radius) == pytest.approx(9.812, abs=5e-4)
    assert float(abs(edge) / optics) == pytest.approx(4.2, abs=0.1)


def test_the_half_planes_wave_is_its_series_of_bessel_functions():
    wave = lambdify(
        (half_plane.phi, k, half_plane.r), half_plane.exact_wave(half_plane.phi), "mpmath"
    )
    for angle in (0.4, 3.0, 5.0):
        terms = (
            (1 if n else 0.5)
            * mpmath.expj(-n * mpmath.pi / 4)
            * mpmath.besselj(n / 2, 3)
            * mpmath.cos(n * angle / 2)
            for n in range(50)
        )
        assert complex(wave(angle, 2, 1.5)) == pytest.approx(complex(sum(terms)), abs=1e-12)

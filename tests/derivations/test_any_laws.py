"""Laws of every kind give a solver, and laws that are not well posed a message."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy import Eq, Matrix, sin

import dualrefl
from budgets import examples
from designs import between, optional, report_design
from dualrefl_derivations import laws
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError, residual
from dualrefl_derivations.description import (
    Collimated,
    LineSource,
    Mirror,
    PointSource,
    Refractor,
    RingSource,
)
from dualrefl_derivations.laws import AXIAL, LENS, describe, snell
from dualrefl_derivations.symbols import d
from formulations import generated
from manual import blocks
from running import run

f, n = sp.symbols("f n", positive=True)
LENS_SHAPE = {"sub_diameter": 1.8, "feed_offset": -2.2, "feed__exponent": 8}
FREE_SPACE, LENS_VERTICES = (0.134499816347, -0.423757753149), (-0.625411171639, 0.438337761413)
slow = pytest.mark.slow


def shaped(formulation, **changes):
    kernels = generated(replace(formulation, name="mine"))
    return dualrefl.synthesize(report_design(**changes), kernels=kernels)


def vertices(antenna):
    rays = antenna.rays(2)
    return rays.sub_z[0], rays.main_z[0]


def filled(index):
    """A dielectric between the surfaces, in the mirrors' own angles."""
    return replace(
        AXIAL,
        path=Eq(s.Cp, s.Cp0 + s.r1 + index * s.rho2 + s.rho3),
        snell_sub=snell(laws.sub_point, laws.feed_ray, index * laws.second_ray),
        snell_main=snell(laws.main_point, index * laws.second_ray, laws.exit_ray),
    )


def lossy(factor):
    return replace(AXIAL, energy=Eq(factor * AXIAL.energy.lhs, AXIAL.energy.rhs))


@pytest.mark.parametrize(
    ("formulation", "changes", "expected"),
    [
        pytest.param(LENS, LENS_SHAPE, LENS_VERTICES, id="lens"),
        pytest.param(filled(1.6), LENS_SHAPE, LENS_VERTICES, id="lens in equations", marks=slow),
        pytest.param(
            lossy(1 - 0.1 * sin((s.theta1 + s.theta2) / 2) ** 2),
            {},
            (0.134215926463, -0.424041643033),
            id="loss in equations",
            marks=slow,
        ),
        *(
            pytest.param(replace(AXIAL, **law), {}, FREE_SPACE, id=name, marks=slow)
            for name, law in {
                "Snell for the path": {"path": AXIAL.snell_main},
                "a triple root": {"malus": Eq(d(s.Cp), sin(s.theta3) ** 3 * d(s.x2p))},
                "transcendental": {
                    "path": Eq(sp.exp(s.Cp - s.Cp0), sp.exp(s.r1 + s.rho2 + s.rho3))
                },
                "roots": {"energy": Eq(*(sp.sqrt(side) for side in AXIAL.energy.args))},
            }.items()
        ),
    ],
)
def test_against_a_separate_program(formulation, changes, expected):
    antenna = shaped(formulation, **changes)
    assert antenna.solver == "general"
    assert vertices(antenna) == pytest.approx(expected, abs=1e-11)
    assert antenna.error_estimate < 1e-11


@slow
@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@pytest.mark.parametrize(
    "law",
    [
        Eq(s.x2p, 2 * sin(s.theta1)),
        Eq(d(s.x2p), 2 * d(sin(s.theta1))),
        Eq(d(s.x2p / sin(s.theta1)), 0),
    ],
    ids=["algebraic", "differential", "with a free constant"],
)
def test_every_way_to_write_the_sine_condition(kind, law):
    # A cos(theta) feed and a uniform aperture obey it by conserving energy.
    expected = dualrefl.synthesize(report_design(kind=kind, feed__exponent=1))
    antenna = shaped(replace(AXIAL, energy=law), kind=kind)
    assert vertices(antenna) == pytest.approx(vertices(expected), abs=1e-12)
    assert antenna.residuals.passed
    assert antenna.residuals.power is None


@slow
def test_a_mapping_that_misses_the_rim_is_refused_and_an_unused_taper_pointed_out():
    sine = replace(AXIAL, name="sine", energy=Eq(s.x2p, f * sin(s.theta1)), parameters={f: 2.0})
    kernels = generated(sine)
    with pytest.raises(dualrefl.ImpossibleDesignError, match="from rim to rim") as refusal:
        dualrefl.synthesize(report_design(parameters__f=2.001), kernels=kernels)
    assert (refusal.value.quantity, refusal.value.radius) == ("rim_missed", 1)
    tapered = report_design(aperture__model="gaussian", aperture__taper_db=10)
    assert "amplitude is unused" in dualrefl.synthesize(tapered, kernels=kernels).warnings[0]


@slow
def test_a_beam_in_equations_is_the_described_one_but_is_not_traced():
    beam = replace(
        AXIAL,
        geometry=(
            Eq(s.x1, s.theta1 * 3 / (5 * sp.pi)),
            Eq(s.beta - s.y1, s.r1),
            *AXIAL.geometry[2:],
        ),
        snell_sub=snell(laws.sub_point, Matrix([0, 1]), laws.second_ray),
        energy=Eq(s.I1 * s.x1 * d(s.x1), s.I3 * s.x2p * d(s.x2p)),
        optics=None,
    )
    antenna, described = shaped(beam), shaped(describe("x", Collimated(), Mirror(), Mirror()))
    assert vertices(antenna) == pytest.approx(vertices(described), abs=1e-12)
    assert (antenna.is_traced, described.is_traced) == (False, True)
    assert antenna.residuals.passed
    assert described.residuals.passed
    assert "not traced" in antenna.warnings[0]
    assert max(antenna.summary()["law_residuals"].values()) < 1e-10


@slow
def test_confocal_paraboloids_expand_a_beam():
    beam = describe("x", Collimated(), Mirror(), Mirror())
    antenna = shaped(beam, feed__exponent=0)
    assert antenna.paraboloid.max_departure < 1e-12
    focus = antenna.paraboloid.vertex_z + antenna.paraboloid.focal_length
    radius = antenna.sub.radii(9)
    expected = (
        focus
        - antenna.paraboloid.focal_length / 10
        + 2.5 * radius**2 / antenna.paraboloid.focal_length
    )
    np.testing.assert_allclose(antenna.sub.z(radius), expected, atol=1e-12)


@slow
@pytest.mark.parametrize("optics", [AXIAL.optics, None], ids=["traced", "not traced"])
def test_laws_that_disagree_fail_their_check(optics):
    wrong = replace(filled(1.5), snell_sub=AXIAL.snell_sub, optics=optics)
    assert not shaped(wrong).residuals.passed


@slow
def test_a_wrong_law_at_the_second_face_cannot_misstate_its_slope():
    wrong = replace(LENS, snell_main=snell(laws.main_point, 2 * laws.second_ray, laws.exit_ray))
    assert not shaped(wrong, **LENS_SHAPE).residuals.verdicts["snell_main"]


@slow
def test_equations_of_other_optics_are_told_how_to_say_so():
    antenna = shaped(filled(1.5))
    assert "`optics=None`" in antenna.warnings[-1]
    described = shaped(describe("x", PointSource(), Mirror(1.5), Mirror(1)))
    assert vertices(antenna) == pytest.approx(vertices(described), abs=1e-12)
    assert described.residuals.passed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"geometry": AXIAL.geometry[:5]}, "10 laws for 11 unknowns.*undetermined: .*y2"),
        ({"malus": None}, "10 laws for 11 unknowns.*undetermined: .*theta3"),
        ({"geometry": (*AXIAL.geometry, Eq(s.theta3, 0))}, r"12 laws.*: .*geometry\[6\].*malus"),
        (
            {"path": Eq(s.x1, s.r1 * sin(s.theta1) + 1)},
            r"contradict one another: geometry\[0\], path;",
        ),
        ({"energy": Eq(AXIAL.energy.lhs, s.I3)}, r"reading energy.*different powers of d\("),
        ({"path": Eq(s.Cp, sp.Function("h")(s.r1))}, "reading path.*function h has no formula"),
        (
            {"path": Eq(s.Cp, AXIAL.path.rhs + sp.elliptic_pi(s.x1, 0.5))},
            "holds elliptic_pi",
        ),
    ],
    ids=["few", "one left out", "many", "contradictory", "mixed", "no formula", "no function"],
)
def test_laws_that_are_not_well_posed_are_named(changes, words):
    with pytest.raises(FormulationError, match=words):
        generated(replace(AXIAL, optics=None, **changes))


@slow
def test_a_law_that_follows_from_the_others_is_named():
    with pytest.raises(dualrefl.InputError, match="`energy` follows from the others"):
        shaped(replace(AXIAL, energy=AXIAL.snell_main))


@slow
@pytest.mark.parametrize(
    "extra",
    [
        (sin(3 * s.theta1) + s.x1 + s.y1**2 + s.r1) ** 9 / 1000,
        sin(200 * s.theta1) / 10**6,
        s.r1**400,
    ],
    ids=["a high power of a sum", "a high multiple", "a high power"],
)
def test_the_search_for_closed_forms_ends(extra):
    kernels = generated(replace(AXIAL, path=Eq(s.Cp, AXIAL.path.rhs + extra)))
    assert "within the bound on the work" in kernels._contents["SOLVER"]


@slow
@pytest.mark.parametrize("name", ["radius", "x1max", "order"])
def test_a_parameter_may_have_a_name_that_the_general_solver_uses(name):
    ring = sp.Symbol(name, positive=True)
    formulation = describe("x", RingSource(ring), Mirror(), Mirror(), parameters={ring: 0.01})
    antenna = dualrefl.synthesize(report_design(), solver="general", kernels=generated(formulation))
    assert vertices(antenna) == pytest.approx((0.120504822348, -0.426149569172), abs=1e-11)
    assert antenna.residuals.passed


@slow
def test_the_described_laws_make_the_path_stationary():
    """Fermat's principle itself: differentiate the path, as the distances between the points."""
    phases = s.radius**3, sin(s.radius)
    formulation = describe(
        "x", RingSource(f, index=2), Refractor(3, phase=phases[0]), Mirror(5, phase=phases[1])
    )
    points = [Matrix([f, s.alpha]), laws.sub_point, laws.main_point, laws.aperture_point]
    legs = [end - start for start, end in pairwise(points)]
    path = sum(index * sp.sqrt(leg.dot(leg)) for index, leg in zip((2, 3, 5), legs, strict=True))
    path += phases[0].subs(s.radius, s.x1) + phases[1].subs(s.radius, s.branch * s.x2)
    ray = {
        s.theta1: 0.3,
        s.theta2: 0.2,
        s.theta3: 0.1,
        s.r1: 1,
        s.rho2: 2,
        s.rho3: 3,
        f: 0.1,
        s.branch: 1,
    }
    geometry = [residual(law).subs(ray) for law in formulation.geometry]
    ray |= sp.solve(
        [law.subs(s.y1, 0) for law in geometry], [s.x1, s.beta, s.x2, s.y2, s.x2p, s.alpha]
    )
    for law, point in (formulation.snell_sub, (s.x1, s.y1)), (formulation.snell_main, (s.x2, s.y2)):
        for one in point:
            difference = (residual(law).diff(d(one)) - path.diff(one)).subs(ray).subs(s.y1, 0)
            assert abs(difference) < 1e-12


n1, n2, n3, tilt, loss, ring = NUMBERS = sp.symbols("n1 n2 n3 tilt loss ring", real=True)
SOURCES = {
    "point": PointSource(index=n1),
    "line": LineSource(index=n1),
    "ring": RingSource(ring, index=n1),
    "beam": Collimated(index=n1),
}


@cache
def system(source, first, second, obliquity):
    surfaces = (
        first(n2, phase=tilt * s.radius**2, keeps=1 - loss * s.radius**2),
        second(n3, keeps=sp.exp(-loss * s.incidence**2)),
    )
    parameters = dict.fromkeys(NUMBERS, 1.0)
    return generated(
        describe("x", SOURCES[source], *surfaces, parameters=parameters, obliquity=obliquity)
    )


@st.composite
def systems(draw):
    """Kernels, and a design that such a system can have."""
    first, second = draw(
        st.sampled_from(
            [(one, other) for one in (Mirror, Refractor) for other in (Mirror, Refractor)]
        )
    )
    source = draw(st.sampled_from(sorted(SOURCES)))
    indices = [draw(between(1, 1.2))]
    for surface in first, second:
        # A refracting surface needs a step in the index to bend a ray.
        step = draw(between(1.7, 2.2)) if surface is Refractor else draw(between(1, 1.05))
        indices.append(indices[-1] * (step if indices[-1] < 1.5 else 1 / step))
    angle, gap, sub = draw(between(8, 18)), draw(between(2.5, 4)), draw(between(0.6, 0.9))
    senses = (-1 if first is not second else 1), (-1 if second is Mirror else 1)
    numbers = *indices, draw(optional(between(-0.02, 0.02))), draw(optional(between(0, 0.5))), 0.03
    design = report_design(
        sub_diameter=2 * sub,
        feed_half_angle_deg=angle,
        feed_offset=-senses[1] * gap - senses[0] * sub / np.tan(np.radians(angle)),
        inner_diameter=draw(optional(between(0.05, 0.3))),
        feed__model="gaussian",
        feed__taper_db=draw(between(1, 10)),
        aperture={"model": "gaussian", "taper_db": draw(between(0, 8))},
        aperture__path_polynomial=[0, 0, draw(optional(between(-0.02, 0.02)))],
        parameters=dict(zip(map(str, NUMBERS), numbers, strict=True)),
    )
    return system(source, first, second, source == "ring"), design


@slow
@examples(60)
@given(systems())
def test_any_optical_system_obeys_snell_the_path_and_the_energy(drawn):
    kernels, design = drawn
    antenna = dualrefl.synthesize(design, kernels=kernels)
    assert antenna.residuals.verdicts == dict.fromkeys(
        ["snell_sub", "snell_main", "path_length", "power", "slope", "curvature"], True
    )
    assert 0 < antenna.efficiency.optics <= 1
    json.dumps(antenna.summary(), allow_nan=False)


@slow
def test_stress_passes_right_laws_and_shrinks_a_failure(tmp_path):
    right = blocks("guide/formulations.md", "python")[0]
    (tmp_path / "right.py").write_text(right)
    found = json.loads(
        run("stress", "--formulation", tmp_path / "right.py", "--designs", 15, "--json").stdout
    )
    assert (found["passed"], found["failure"]) == (True, None)
    assert found["confirmed"] >= 10
    assert (found["confirmed"] + sum(found["refused"].values()), found["untried"]) == (15, 0)

    (tmp_path / "wrong.py").write_text(right.replace("n * sin(theta3)", "sin(theta3)"))
    shown = run("stress", "--formulation", tmp_path / "wrong.py", status=1).stdout
    passed, untried = re.search(r"(\d+) of 100 designs.*1 failed; (\d+) not tried", shown).groups()
    assert int(passed) + 1 + int(untried) == 100
    # Only a curved phase shows this fault, so the smallest design has nothing else.
    for line in blocks("guide/formulations.md", "text")[0].splitlines()[2:]:
        assert line in shown


@slow
def test_stress_takes_a_lens_and_does_not_pass_on_refusals_alone(tmp_path):
    (tmp_path / "lens.py").write_text(blocks("guide/gallery.md", "python")[0])
    assert (
        "None failed" in run("stress", "--formulation", tmp_path / "lens.py", "--designs", 8).stdout
    )
    shown = run(
        "stress", "lens", "--set", "geometry.feed_offset=100", "--designs", 2, status=1
    ).stdout
    assert "crossing_faces" in shown

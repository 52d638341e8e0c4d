"""The same physics gives the same antenna however it is written, and nonsense gets a message."""

from dataclasses import replace

import pytest
import sympy as sp
from sympy import Eq, sin, tan

import dualrefl
from designs import report_design
from dualrefl.studies.stress import stress
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.description import Mirror, PointSource, Refractor, RingSource
from dualrefl_derivations.laws import AXIAL, describe
from dualrefl_derivations.optics.consistency import check
from dualrefl_derivations.optics.loading import load_formulation
from dualrefl_derivations.symbols import d
from formulations import generated

slow = pytest.mark.slow
ENERGY = AXIAL.energy
LENS_SHAPE = {"sub_diameter": 1.8, "feed_offset": -2.2, "feed__exponent": 8}
SLOPES = {
    "snell_sub": Eq(d(s.y1) / d(s.x1), tan((s.theta1 - s.theta2) / 2)),
    "snell_main": Eq(d(s.y2) / d(s.x2), tan((s.theta3 - s.theta2) / 2)),
}


def shaped(formulation, **changes):
    return dualrefl.synthesize(report_design(**changes), kernels=generated(formulation))


def mirrors(second=None, source=None, **options):
    return describe("mine", source or PointSource(), Mirror(), second or Mirror(), **options)


@slow
@pytest.mark.parametrize(
    "law",
    [
        {"energy": Eq(ENERGY.lhs / ENERGY.rhs, 1)},
        {"energy": Eq(d(s.theta1) / d(s.x2p), s.I3 * s.x2p / (s.I1 * sin(s.theta1)))},
        {"energy": Eq(1e-20 * ENERGY.lhs, ENERGY.rhs)},
        {"feed_malus": Eq(s.Cp0, 1)},
        SLOPES,
    ],
    ids=["a ratio", "a derivative", "a tiny unit of power", "a given feed path", "slopes"],
)
def test_another_form_of_the_laws_gives_the_standard_antenna(law):
    antenna = shaped(replace(AXIAL, optics=None, **law))
    standard = dualrefl.synthesize(report_design())
    assert antenna.sub_depth == pytest.approx(standard.sub_depth, abs=1e-11)
    assert antenna.main_depth == pytest.approx(standard.main_depth, abs=1e-11)
    assert antenna.residuals.passed


@slow
@pytest.mark.parametrize(
    ("law", "is_right"),
    [
        (SLOPES, True),
        ({"snell_sub": Eq(d(s.y1) / d(s.x1), tan((s.theta1 + s.theta2) / 2))}, False),
        ({"malus": Eq(sin(s.theta3), s.Cp_slope)}, True),
        ({"malus": Eq(tan(s.theta3), s.Cp_slope)}, False),
        ({"path": Eq(d(s.Cp), d(s.Cp0 + s.r1 + s.rho2 + s.rho3))}, True),
        ({"path": Eq(d(s.Cp), d(s.Cp0 + s.r1 + s.rho2 - s.rho3))}, False),
    ],
)
def test_other_forms_are_proved_only_if_right(law, is_right):
    assert check(replace(AXIAL, **law))[0].proved == is_right


@slow
def test_a_form_without_a_proof_is_not_called_wrong():
    with pytest.raises(FormulationError, match=r"may be right.*stress"):
        check(replace(AXIAL, energy=Eq(sp.sqrt(ENERGY.lhs), sp.sqrt(ENERGY.rhs))))


@slow
def test_a_constant_loss_counts_in_the_efficiency():
    standard = dualrefl.synthesize(report_design()).efficiency.optics
    assert shaped(mirrors(Mirror(keeps=0.9))).efficiency.optics == pytest.approx(0.9 * standard)


def test_a_slab_of_index_minus_one_is_matched():
    design = report_design(**LENS_SHAPE, formulation="lens", parameters={"n": -1})
    assert dualrefl.synthesize(design).efficiency.transmission == pytest.approx(1, abs=1e-9)


def test_an_index_of_zero_is_refused():
    with pytest.raises(dualrefl.InputError, match="other than zero"):
        dualrefl.synthesize(report_design(**LENS_SHAPE, formulation="lens", parameters={"n": 0}))


@slow
@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"second": Mirror(keeps=2)}, "keeps 2 of the power"),
        ({"second": Mirror(keeps=1 - 2 * s.radius**2)}, r"at radius 0\.7"),
        ({"source": RingSource(0.2)}, "less than half of geometry.sub_diameter"),
    ],
)
def test_a_description_out_of_its_range_is_refused(parts, words):
    with pytest.raises(dualrefl.DualreflError, match=words):
        shaped(mirrors(**parts))


@slow
def test_a_design_that_fails_is_not_blamed_on_sound_laws():
    laws = generated(mirrors(Refractor(1.5)))
    with pytest.raises(dualrefl.ImpossibleDesignError) as refusal:
        dualrefl.synthesize(report_design(), kernels=laws)
    assert refusal.value.quantity == "crossing_faces"
    assert "invalid" not in stress(report_design(**LENS_SHAPE), laws, count=6, seed=0).refused


@slow
def test_a_mapping_that_the_design_contradicts_or_replaces_is_named():
    laws = generated(mirrors(mapping=Eq(s.x2p / s.x2max, s.theta1 / s.theta1max)))
    with pytest.raises(dualrefl.ImpossibleDesignError) as refusal:
        dualrefl.synthesize(report_design(ray_order="inverted"), kernels=laws)
    assert refusal.value.quantity == "rim_missed"
    classical = dualrefl.synthesize(report_design(aperture__model="classical"), kernels=laws)
    assert any("classical mapping takes the place" in one for one in classical.warnings)


@slow
@pytest.mark.parametrize("name", ["order", "separation", "power_scale"])
def test_a_parameter_is_never_taken_for_one_of_the_solvers_symbols(name):
    ring = sp.Symbol(name, real=True)
    antenna = shaped(mirrors(source=RingSource(ring), parameters={ring: 0.01}))
    assert antenna.rays(2).sub_z[0] == pytest.approx(0.120504822348, abs=1e-11)
    assert antenna.residuals.passed


@slow
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"snell_main": None}, "`snell_main` must be an equation"),
        ({"snell_sub": Eq(sp.Derivative(s.y1, s.x1), s.theta1)}, r"d\(y\) / d\(x\)"),
        ({"path": Eq(sp.Symbol("Cp"), AXIAL.path.rhs)}, "two different symbols are named Cp"),
        (
            {"path": Eq(s.Cp, AXIAL.path.rhs + sp.Integral(sp.exp(-(s.t**2)), (s.t, 0, s.x1)))},
            "closed form",
        ),
        ({"parameters": {d(s.x1): 1.0}}, "dx1 is taken"),
    ],
)
def test_equations_that_cannot_be_run_are_refused_when_generated(changes, words):
    with pytest.raises(FormulationError, match=words):
        generated(replace(AXIAL, optics=None, **changes))


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ("PointSource, Mirror(), Mirror()", r"like PointSource\(\)"),
        ("PointSource(), Mirror, Mirror", r"like Mirror\(\)"),
        ("PointSource(), Refractor(1.6 + 0.01j), Refractor(1)", "an index must be real"),
        ("PointSource(), Refractor(2 - radius), Refractor(1)", "an index depends on radius"),
        ("PointSource(), Mirror(keeps=1 - theta1), Mirror()", "`keeps` depends on theta1"),
    ],
)
def test_a_description_that_cannot_be_traced_is_refused(tmp_path, parts, words):
    (tmp_path / "mine.py").write_text(
        "from dualrefl_derivations.description import Mirror, PointSource, Refractor\n"
        "from dualrefl_derivations.laws import describe\n"
        "from dualrefl_derivations.symbols import radius, theta1\n"
        f"FORMULATION = describe('mine', {parts})\n"
    )
    with pytest.raises(FormulationError, match=words):
        load_formulation(tmp_path / "mine.py")


@slow
def test_a_parameter_may_have_the_name_of_a_kernels_result():
    names = sp.symbols("Residuals Description Points")
    path = Eq(s.Cp, AXIAL.path.rhs + sum(names))
    laws = replace(AXIAL, name="mine", path=path, parameters=dict.fromkeys(names, 0.0))
    kernels = generated(laws)
    for solver in ("quadrature", "general"):
        antenna = dualrefl.synthesize(report_design(), solver=solver, kernels=kernels)
        assert antenna.main_depth == pytest.approx(0.42375775314904, abs=1e-11)


BEYOND = s.radius - sp.Rational(1, 20)


@slow
@pytest.mark.parametrize(
    ("phase", "inside", "outside"),
    [
        (sp.Abs(BEYOND) / 50, -BEYOND / 50, BEYOND / 50),
        (sp.Heaviside(BEYOND) * BEYOND**2 + sp.Min(0, BEYOND) ** 3, BEYOND**3, BEYOND**2),
    ],
    ids=str,
)
def test_a_phase_with_a_corner_is_the_same_as_its_pieces(phase, inside, outside):
    pieces = sp.Piecewise((inside, BEYOND < 0), (outside, True))
    first, second = (
        shaped(describe("mine", PointSource(), Mirror(phase=form), Mirror()))
        for form in (phase, pieces)
    )
    assert first.residuals.passed
    assert first.sub_depth == pytest.approx(second.sub_depth, abs=1e-9)
    assert first.main_depth == pytest.approx(second.main_depth, abs=1e-9)


@slow
def test_a_corner_in_a_written_law_goes_to_the_general_solver():
    optics = describe("mine", PointSource(), Mirror(phase=sp.Max(0, BEYOND) ** 2), Mirror())
    added = sp.Max(0, s.x1 - sp.Rational(1, 20)) ** 2
    written = replace(
        optics,
        path=Eq(s.Cp, AXIAL.path.rhs + added),
        snell_sub=Eq(AXIAL.snell_sub.lhs + d(added), AXIAL.snell_sub.rhs),
    )
    assert not generated(written).has_closed_forms
    assert shaped(written).sub_depth == pytest.approx(shaped(optics).sub_depth, abs=1e-8)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ("Mirror(phase=Symbol('radius')**2)", "from dualrefl_derivations.symbols import radius"),
        ("Mirror(), parameters={Symbol('lambda'): 1}", "parameter 'lambda' is a keyword"),
    ],
)
def test_a_symbol_with_a_name_that_misleads_is_explained(tmp_path, parts, words):
    (tmp_path / "mine.py").write_text(
        "from sympy import Symbol\nfrom dualrefl_derivations.laws import *\n"
        f"FORMULATION = describe('mine', PointSource(), Mirror(), {parts})"
    )
    with pytest.raises(FormulationError, match=words):
        load_formulation(tmp_path / "mine.py")

"""The kernels in C and MATLAB, built by gcc and run in Octave, against those in NumPy."""

import ctypes
import io
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy
from scipy.io import loadmat, savemat
from sympy import Eq, Piecewise, Rational
from sympy.codegen import cfunctions

import dualrefl
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.codegen.languages.c import CPrinter
from dualrefl_derivations.codegen.languages.matlab import MatlabPrinter
from dualrefl_derivations.codegen.languages.render import render_in
from dualrefl_derivations.codegen.names import ascii_name, distinct_names
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.description import Collimated, Mirror, PointSource, Refractor, RingSource
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, LENS, describe
from dualrefl_derivations.optics.loading import load_formulation
from formulations import awkward_names, generated
from kernel_calls import called, draw
from manual import DOCS, blocks, follow
from programs import attempt, output_of
from running import run

STORED = Path(__file__).parents[2] / "stored"
PRINTERS = {"c": CPrinter, "matlab": MatlabPrinter}
STRICT = "-std=c99", "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror"
x, y = sympy.symbols("x y", real=True)
in_each_language = pytest.mark.parametrize("language", PRINTERS)


SINE_CONDITION = Eq(s.x2p / s.x2max, sympy.sin(s.theta1) / sympy.sin(s.theta1max))
LAWS = {
    "axial": lambda: AXIAL,
    "cylindrical": lambda: CYLINDRICAL,
    "lens": lambda: LENS,
    "dielectric": lambda: load_formulation(STORED / "formulation-1.txt"),
    "awkward names": awkward_names,
    "aplanat": lambda: describe("a", PointSource(), Mirror(), Mirror(), mapping=SINE_CONDITION),
    "reflectarray": lambda: describe("r", PointSource(), Mirror(phase=2 * s.radius**2), Mirror()),
    "ring": lambda: describe("ring", RingSource(0.01), Mirror(), Mirror()),
    "shaper": lambda: describe("shaper", Collimated(index=1.5), Refractor(1), Refractor(1.5)),
}


@cache
def module_of(laws):
    return synthesis_module(LAWS[laws]())


def write(language, module, folder):
    for name, text in render_in(language, module).items():
        (folder / name).write_text(text, encoding="utf-8")


def split(kernel, values):
    """The values of each group, of each single argument, and of the parameters."""
    values = iter(values)
    groups = [[next(values) for _ in group.fields] for group in kernel.groups]
    singles = [next(values) for each in kernel.single_inputs() if each.default is None]
    return groups, singles, list(values)


def by_c(module, samples, folder):
    name = ascii_name(module.name)
    output_of(
        "gcc", *STRICT, "-shared", "-fPIC", f"{name}_kernels.c", "-lm", "-ok.so", folder=folder
    )
    library = ctypes.CDLL(str(folder / "k.so"))

    @cache
    def record(count):
        fields = [(f"f{place}", ctypes.c_double) for place in range(count)]
        return type("Record", (ctypes.Structure,), {"_fields_": fields})

    def at_point(kernel, values):
        groups, singles, parameters = split(kernel, values)
        arguments = [record(len(group))(*group) for group in groups]
        arguments += map(ctypes.c_double, singles)
        arguments += [record(len(parameters))(*parameters)] if parameters else []
        function, count = getattr(library, f"{name}_{kernel.name}"), len(kernel.outputs)
        function.restype = record(count) if count > 1 else ctypes.c_double
        result = function(*arguments)
        return np.frombuffer(result) if count > 1 else [result]

    return [
        np.transpose([at_point(kernel, point) for point in np.transpose(values)])
        for kernel, values in zip(module.kernels, samples, strict=True)
    ]


def octave(*words, folder):
    return attempt("octave-cli", "--norc", "--quiet", *words, folder=folder)


def by_matlab(module, samples, folder):
    data, lines = {}, ["load('given.mat');"]
    for kernel, values in zip(module.kernels, samples, strict=True):
        groups, singles, parameters = split(kernel, values)
        pairs = zip(kernel.groups, groups, strict=True)
        arguments = [dict(zip(group.fields, members, strict=True)) for group, members in pairs]
        given = (str(each.symbol) for each in kernel.inputs if each.default is not None)
        fields = distinct_names(given, MatlabPrinter.is_reserved)
        arguments += singles + [dict(zip(fields, parameters, strict=True))] * bool(parameters)
        named = {f"{kernel.name}{place}": value for place, value in enumerate(arguments)}
        data |= named
        lines.append(f"r = {ascii_name(module.name)}_kernels.{kernel.name}({', '.join(named)});")
        rows = [f"r.{output.name}" for output in kernel.outputs]
        lines.append(f"got.{kernel.name} = [{'; '.join(rows) if len(rows) > 1 else 'r'}];")
    savemat(folder / "given.mat", data)
    (folder / "check.m").write_text(
        "\n".join([*lines, "save('-v6', 'got.mat', '-struct', 'got');"])
    )
    done = octave("check.m", folder=folder)
    assert done.returncode == 0, done.stderr
    return [loadmat(folder / "got.mat")[kernel.name] for kernel in module.kernels]


def assert_agrees_with_numpy(language, module, samples, folder):
    write(language, module, folder)
    results, numpy = {"c": by_c, "matlab": by_matlab}[language](module, samples, folder), {}
    exec(render_module(module), numpy)
    for kernel, values, theirs in zip(module.kernels, samples, results, strict=True):
        with np.errstate(all="ignore"):
            ours = np.array(called(numpy[kernel.name], kernel, values), float)
        assert np.isfinite(ours).any(axis=1).all(), kernel.name
        for output, row, wanted in zip(kernel.outputs, theirs, ours, strict=True):
            place = f"{kernel.name}: {output.name} {output.meaning}"
            np.testing.assert_allclose(row, wanted, 1e-12, 1e-12, err_msg=place, strict=True)


@pytest.mark.slow
@in_each_language
@pytest.mark.parametrize("laws", ["axial", "cylindrical", "lens", "dielectric", "awkward names"])
def test_every_kernel_agrees_with_numpy(language, laws, tmp_path):
    module, random = module_of(laws), np.random.default_rng(0)
    samples = [[draw(each, random, (100,)) for each in kernel.inputs] for kernel in module.kernels]
    for kernel, values in zip(module.kernels, samples, strict=True):
        for each, row in zip(kernel.inputs, values, strict=True):
            # The first ray is on the axis, and the second has too steep a phase to exist.
            row[0] = 0 if each.symbol in (s.theta1, s.x2p) else row[0]
            row[1] = 1.5 if each.symbol == s.Cp_slope else row[1]
    assert_agrees_with_numpy(language, module, samples, tmp_path)


def calls_of(printer):
    """A call of each function in the printer's table."""
    special = {
        "ITE": Piecewise((x, y > 0), (2, x < 1)),
        "And": Piecewise((1, (x > 0) & (y > 0) & (x < y)), (2, True)),
        "Or": Piecewise((1, (x > 1) | (y > 1)), (2, True)),
        "Xor": Piecewise((1, (x > 0) ^ (y > 0)), (2, True)),
        "Not": Piecewise((1, ~((x > 0) & (y > 0))), (2, True)),
        "NaN": Piecewise((sympy.nan, x > 0), (1, True)),
        "Infinity": Piecewise((sympy.oo, x > 0), (1, True)),
        "NegativeInfinity": Piecewise((-sympy.oo, x > 0), (1, True)),
        "Pow": x**y + x ** Rational(1, 3) / y ** Rational(-3, 2),
        "whole_power": (-x - y) ** 3 / x**2 - (x * y + 1) ** -2,
        "reciprocal": 1 / (x - 2 * y),
        "Max": sympy.Max(sympy.log(x), y, -1),
        "Min": sympy.Min(sympy.log(x), y, 1),
        "Heaviside": sympy.Heaviside(x - y) / 3,
    }
    for name in printer.spellings.keys() - {"BooleanTrue", "BooleanFalse"} - special.keys():
        function = getattr(sympy, name, None) or getattr(cfunctions, name)
        if isinstance(function, type) and issubclass(function, sympy.Rel):
            special[name] = Piecewise((1, function(x, y)), (2, True))
        elif name.startswith("bessel"):
            special[name] = function(Rational(3, 2), x - y)
            special[f"{name}, of a whole order"] = function(1, x - y)
        elif name in ("atan2", "hypot", "Mod"):
            special[name] = function(x - y, 2 * y + Rational(1, 7))
        else:
            special[name] = function(x - y)
    return [special[name] for name in sorted(special)]


@pytest.mark.slow
@in_each_language
def test_every_function_agrees_with_numpy_even_where_it_has_no_value(language, tmp_path):
    constants = [sympy.pi * x / 3, sympy.E**2 - x / 7, x * sympy.sqrt(10**60 + 1) / 10**30, -x * y]
    constants += [
        sympy.zeta(3) * x,
        Rational(-1, 2) ** sympy.floor(x),
        1 / sympy.sqrt(x),
        2 ** (-x),
    ]
    kernels = [
        Kernel(f"f{place}_", "", [Input(x, ""), Input(y, "")], [Output("z", call, str(call))])
        for place, call in enumerate([*calls_of(PRINTERS[language]), *constants])
    ]
    grid = np.meshgrid([-2.3, -0.4, 0.0, 0.3, 0.8, 1.9, np.nan], [-1.2, 0.0, 0.3, 2.05])
    samples = [[axis.ravel() for axis in grid]] * len(kernels)
    assert_agrees_with_numpy(language, KernelModule("m", "", kernels), samples, tmp_path)


def run_example(language, name, folder):
    if language == "matlab":
        return octave(f"{name}_example.m", folder=folder)
    files = f"{name}_example.c", f"{name}_kernels.c"
    output_of("gcc", *STRICT, *files, "-lm", "-oexample", folder=folder)
    return attempt(folder / "example", folder=folder)


@pytest.mark.slow
@in_each_language
@pytest.mark.parametrize("laws", LAWS)
def test_the_example_shapes_what_the_runtime_shapes(language, laws, tmp_path):
    write(language, module_of(laws), tmp_path)
    done = run_example(language, ascii_name(module_of(laws).name), tmp_path)
    assert done.returncode == 0, done.stderr
    is_lens = laws in ("lens", "shaper")
    design = dualrefl.load_design("lens" if is_lens else "galindo-cassegrain")
    design = design.model_copy(update={"formulation": None, "parameters": {}})
    antenna = dualrefl.synthesize(design, kernels=generated(LAWS[laws]()))

    scale = 100 if is_lens else 1
    table = np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1) * scale
    assert table.shape == (11, 4)
    for profile, (radius, depth) in (antenna.sub, table.T[:2]), (antenna.main, table.T[2:]):
        ends = profile.inner_radius, profile.outer_radius
        np.testing.assert_allclose(radius[[0, -1]], ends, rtol=0, atol=1e-9 * scale)
        below_rim = profile.z(ends[1]) - profile.z(radius.clip(*ends))
        np.testing.assert_allclose(depth, below_rim, rtol=0, atol=1e-9 * scale)


@pytest.mark.slow
@in_each_language
def test_an_example_prints_no_surfaces_for_laws_that_disagree(language, tmp_path):
    wrong = replace(LENS, path=LENS.path.xreplace({s.rho2: 1.1 * s.rho2}))
    write(language, synthesis_module(wrong), tmp_path)
    done = run_example(language, "lens", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert "No surfaces were found" in done.stderr


@in_each_language
def test_a_function_that_a_language_lacks_is_refused_by_name(language):
    kernel = Kernel("f", "", [Input(x, "")], [Output("y", 1 - sympy.LambertW(x), "")])
    with pytest.raises(FormulationError, match=f"LambertW, which plain {language.upper()} lacks"):
        render_in(language, KernelModule("m", "", [kernel]))


def test_names_stay_distinct_in_ascii():
    names = distinct_names(
        ["ε", "epsilon", "é", "double", "double_", "Ω", "長"], CPrinter.is_reserved
    )
    assert names == ["epsilon_", "epsilon", "e", "double__", "double_", "Omega", "u9577"]


def test_the_command_writes_checks_and_spares_files(tmp_path):
    words = "generate", "--language", "c", "--only", "lens", "--out", tmp_path
    (tmp_path / "mine.py").write_text("")
    run(*words)
    files = {"mine.py", "lens_kernels.h", "lens_kernels.c", "lens_example.c"}
    assert {path.name for path in tmp_path.iterdir()} == files
    with (tmp_path / "lens_kernels.c").open("a") as file:
        file.write("\n")
    assert "lens_kernels.c is stale" in run(*words, "--check", status=1).stdout
    assert "wrote lens_kernels.c" in run(*words).stdout
    (tmp_path / "lens_example.c").write_text("int main(void) {}")
    assert "is not this run's" in run(*words, status=2).stderr


def test_other_languages_need_a_folder_and_a_formulation(tmp_path):
    assert "needs --out" in run("generate", "--language", "c", status=2).stderr
    words = "generate", "--language", "matlab", "--only", "rings", "--out", tmp_path
    assert "choose from axial, cylindrical, lens" in run(*words, status=2).stderr


@pytest.mark.slow
def test_the_guide(tmp_path):
    follow("guide/languages.md", tmp_path)
    (shown,) = blocks("guide/languages.md", "text")
    assert run_example("c", "axial", tmp_path / "solver").stdout.startswith(shown)


def test_the_reference_lists_each_group():
    page = (DOCS / "reference/kernels.md").read_text(encoding="utf-8")
    for group in module_of("lens").kernels[0].groups:
        assert f"| `{group.name}` | `{'`, `'.join(group.fields)}` |" in page

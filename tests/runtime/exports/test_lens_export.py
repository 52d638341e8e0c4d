"""A lens is one body, and no program that expects mirrors is given it."""

import ezdxf
import numpy as np
import pytest
from scipy.integrate import quad

import dualrefl
from designs import report_design
from dualrefl_derivations.description import Collimated, Mirror, Refractor, RingSource
from dualrefl_derivations.laws import describe
from exported import read_stl
from formulations import generated
from running import csv_text, run


@pytest.mark.parametrize("hole", [0, pytest.param(30, marks=pytest.mark.slow)])
def test_the_solid_is_watertight_and_has_the_lenss_volume(tmp_path, hole):
    lens = dualrefl.synthesize(dualrefl.load_design("lens", {"geometry.inner_diameter": hole}))
    result = dualrefl.export(lens, tmp_path, tolerance=0.05)
    assert sorted(file.name for file in result.files) == [
        "lens.dxf",
        "lens.stl",
        "main.csv",
        "sub.csv",
    ]
    assert sorted(result.skipped) == ["cassbeam", "rsf"]
    assert not result.warnings or hole
    mesh = read_stl((tmp_path / "lens.stl").read_bytes())
    assert mesh.is_watertight and mesh.is_winding_consistent

    def under(profile):
        return quad(
            lambda r: 2 * np.pi * r * profile.z(r),
            profile.inner_radius,
            profile.outer_radius,
            epsrel=1e-5,
        )[0]

    def under_edge(start, stop):
        (a, b), heights = (start, stop), (lens.sub.z(start), lens.main.z(stop))
        return quad(lambda r: 2 * np.pi * r * np.interp(r, (a, b), heights), a, b)[0]

    volume = under(lens.main) - under(lens.sub) - under_edge(90, 100) + under_edge(0, hole / 2)
    assert mesh.volume == pytest.approx(volume, rel=2e-3)

    # Each end of a line of the drawing is the end of one other, so the section is closed.
    lines = ezdxf.readfile(tmp_path / "lens.dxf").modelspace().query("LWPOLYLINE")
    ends = [tuple(line.get_points("xy")[end]) for line in lines for end in (0, -1)]
    assert len(ends) == 8
    assert all(ends.count(end) == 2 for end in ends)


@pytest.mark.slow
def test_a_stored_profile_of_a_lens_is_still_a_lens(tmp_path):
    run("synthesize", "lens", "--out", tmp_path)
    arguments = "export", "lens", "--profile", tmp_path / "profile.csv", "--out", tmp_path / "made"
    assert "lens.stl" in run(*arguments, "--tolerance", "0.05").stdout
    assert "rays pass through" in run(*arguments, "--format", "rsf", status=2).stderr


@pytest.mark.slow
def test_other_optics_get_only_the_files_that_are_true_of_them(tmp_path):
    ring = generated(describe("ring", RingSource(0.01), Mirror(), Mirror()))
    result = dualrefl.export(
        dualrefl.synthesize(report_design(), kernels=ring), tmp_path, tolerance=1e-3
    )
    assert (list(result.skipped), result.warnings) == (["cassbeam"], ())

    gap = generated(describe("gap", Collimated(index=1.5), Refractor(1), Refractor(1.5)))
    shaper = dualrefl.synthesize(report_design(sub_diameter=2, feed_offset=-8), kernels=gap)
    assert sorted(dualrefl.export(shaper, tmp_path / "gap").skipped) == ["cassbeam", "rsf", "stl"]


@pytest.mark.parametrize(("example", "drawing"), [("lens", "lens"), ("ring-focus", "reflectors")])
def test_with_no_description_the_places_of_the_surfaces_tell_a_lens(tmp_path, example, drawing):
    shaped = dualrefl.synthesize(dualrefl.load_design(example))
    columns = shaped.rays().profile_columns() | {"undescribed": np.ones(201)}
    (tmp_path / "profile.csv").write_text(csv_text(columns))
    design = shaped.design.replace({"formulation": None, "parameters": {}})
    stored = dualrefl.load_profile(tmp_path / "profile.csv")
    assert (
        dualrefl.export(design, tmp_path, stored, formats="dxf").files[0].name == f"{drawing}.dxf"
    )

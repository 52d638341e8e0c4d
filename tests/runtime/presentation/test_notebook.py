import dataclasses
import subprocess
import sys

import pytest

import dualrefl
from dualrefl import export
from dualrefl.notebook import Sampled
from exported import antenna
from pages import Page

PNG = b"\x89PNG"


def test_an_antenna_shows_its_picture_summary_and_warnings():
    page = Page(antenna("galindo-cassegrain", wavelength=0.1, name="<b>mine</b>")._repr_html_())
    assert "<b>mine</b>" in page.texts[0] and "b" not in page.tags
    assert page.after("Main reflector depth").startswith("0.42375775")
    assert any("2 wavelengths across" in text for text in page.texts)
    assert [picture[:4] for picture in page.pictures] == [PNG]


def test_an_export_shows_its_files(tmp_path):
    page = Page(export(antenna("ring-focus"), tmp_path, formats="table")._repr_html_())
    assert page.after("main.csv").startswith("101 points")
    assert [picture[:4] for picture in page.pictures] == [PNG]


@pytest.mark.parametrize("name", [name for name in dualrefl.__all__ if name[0].isupper()])
def test_no_public_class_shows_as_raw_arrays_or_an_address(name):
    kind = getattr(dualrefl, name)
    assert kind.__repr__ is not object.__repr__
    if dataclasses.is_dataclass(kind) and kind.__dataclass_params__.repr:
        shown = [one for one in dataclasses.fields(kind) if one.repr]
        assert not [one.name for one in shown if "ndarray" in repr(one.type).lower()]
        assert not issubclass(kind, Sampled)


@pytest.mark.slow
def test_the_parts_of_a_result_show_a_picture_and_little_text():
    shaped = antenna("standard-set-1")
    analysis = dualrefl.analyze(shaped.design, method="go")
    field = dualrefl.edge_field(shaped)
    parts = [analysis.pattern(), analysis.pattern([0.1]), field.aperture(), field.pattern()]
    parts += [shaped.rays(), shaped.rays_to_aperture(1.0), shaped.reflectors, shaped.sub]
    pages = [Page(part._repr_html_()) for part in parts]
    assert all([picture[:4] for picture in page.pictures] == [PNG] for page in pages)
    assert max(len(repr(part)) for part in parts) < 300
    assert pages[0].after("E-plane peak") == f"{analysis.gain_dbi:.2f} dBi"
    assert pages[4].after("aperture_r") == "0 to 10"


@pytest.mark.slow
def test_the_drawing_libraries_load_only_on_display(tmp_path):
    script = """
import sys, dualrefl
loaded = lambda: print(sorted({"matplotlib", "jinja2", "sympy"} & set(sys.modules)))
antenna = dualrefl.synthesize(dualrefl.load_design("ring-focus"))
repr(antenna), repr(dualrefl.export(antenna, sys.argv[1], formats="table,dxf"))
loaded()
antenna._repr_html_()
loaded()
"""
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True)
    assert output.splitlines() == ["[]", "['jinja2', 'matplotlib']"]

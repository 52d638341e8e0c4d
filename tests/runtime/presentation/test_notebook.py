import subprocess
import sys

import pytest

from dualrefl import export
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

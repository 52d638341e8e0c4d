import shutil
import subprocess
from copy import copy

import numpy as np
import pytest
from typer.testing import CliRunner

from dualrefl import load_design
from dualrefl.cli.app import build_app
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.presentation.inputs import input_rows
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.page import PageSection, card_html, page_html
from dualrefl.presentation.plots.aperture import illumination_figure
from dualrefl.presentation.report import report_html
from dualrefl.raytrace.residuals import Residuals
from exported import antenna
from pages import Page

MARKUP = """"><script>document.title = 'ran'</script> & {{ 7 * 7 }} $\\x$ [bold] é"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    words = ["standard-set-1", "--out", str(folder), "--set", f"name=A {MARKUP}"]
    words += ["--set", "feed.exponent=12"]
    assert CliRunner().invoke(build_app(["synthesize"]), ["synthesize", *words]).exit_code == 0
    return folder


def test_the_report_holds_the_whole_result_and_needs_no_other_file(folder):
    page = Page((folder / "report.html").read_text(encoding="utf-8"))
    assert page.headings == ["Result", "Geometry", "Aperture field", "Residuals", "Inputs", "Files"]
    assert page.after("name") == f"A {MARKUP}" and "script" not in page.tags
    assert page.after("feed.exponent") == "12"
    assert page.after("Spillover efficiency") == f"{1 - np.cos(np.pi / 6) ** 13:.4f}"
    assert float(page.after("Path length")) < 1e-9
    assert any("2 wavelengths across" in text for text in page.texts)
    assert len(page.pictures) == 2 and page.pictures[0] == (folder / "geometry.png").read_bytes()
    assert all(address.startswith(("data:", "#")) for address in page.addresses)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_a_browser_shows_the_users_text_as_text(folder, tmp_path):
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += [f"--user-data-dir={tmp_path}", "--enable-logging=stderr", "--dump-dom"]
    shown = subprocess.run(
        ["chromium", *options, (folder / "report.html").as_uri()],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=True,
    )
    page = Page(shown.stdout)
    assert page.texts[0] == f"Synthesis of A {MARKUP}" and "script" not in page.tags
    assert len(page.pictures) == 2
    assert "CONSOLE" not in shown.stderr, "the page broke its own content policy"


def test_every_place_for_text_is_escaped():
    section = PageSection(
        MARKUP, MARKUP, [(MARKUP, MARKUP)], [[MARKUP], [MARKUP]], {MARKUP: b"png"}
    )
    for html, count in (
        (page_html(MARKUP, [section], [MARKUP]), 10),
        (card_html(section, [MARKUP]), 4),
    ):
        page = Page(html)
        assert "script" not in page.tags and page.texts.count(MARKUP) == count
        assert page.pictures == [b"png"]


@pytest.mark.slow
def test_other_surfaces_are_not_credited_with_the_starts_residuals():
    start = antenna("galindo-cassegrain")
    other = Reflectors(start.sub, antenna("galindo-gregorian").main)
    outcome = Outcome("T", start.design, {}, [], antenna=start, reflectors=other, passed=False)
    page = Page(report_html(outcome, {"edge-field.png": b"png"}, []))
    assert page.headings[:3] == ["Result", "Edge field", "Geometry"]
    assert "A check failed." in page.texts
    assert sum(text.startswith("This is of the synthesized antenna") for text in page.texts) == 2


@pytest.mark.parametrize(
    ("path_length", "power", "failures"),
    [(0, 1e-5, 0), (0, 1.9e-4, 0), (0, 2.1e-4, 1), (2e-6, 0, 1), (np.nan, None, 1), (0, None, 0)],
)
def test_the_page_gives_the_ray_traces_own_verdict(monkeypatch, path_length, power, failures):
    monkeypatch.setattr("dualrefl.presentation.report.illumination_figure", lambda _: None)
    monkeypatch.setattr("dualrefl.presentation.report.png_bytes", lambda _: b"png")
    shaped = copy(antenna("galindo-cassegrain"))
    vars(shaped)["residuals"] = Residuals(0, 0, path_length, power)
    outcome = Outcome("T", shaped.design, {}, [], antenna=shaped)
    page = Page(report_html(outcome, {"geometry.png": b"png"}, []))
    assert page.texts.count("FAILED") == failures
    assert shaped.residuals.passed == (failures == 0)
    assert ("2e-04" in page.texts) == (power is not None)


def test_inputs_name_a_file_without_its_folder():
    rows = dict(input_rows(load_design("ku-band", {"aperture.path_polynomial": [0, 0, 0.5]})))
    assert rows["feed.file"] == "ku-horn.cut"
    assert rows["aperture.path_polynomial"] == "0, 0, 0.5"
    assert rows["geometry.ray_order"] == "normal"


def test_the_aperture_plot_shows_the_field_and_a_delay_as_a_negative_phase():
    shaped = antenna(
        "low-sidelobe",
        aperture__model="gaussian",
        aperture__taper_db=10,
        aperture__path_polynomial=(0, 0, 0.01),
    )
    _, (r, amplitude), (_, phase) = (
        axes.lines[0].get_data() for axes in illumination_figure(shaped).axes
    )
    assert amplitude == pytest.approx(10 ** (-0.5 * (r / 1.2) ** 2))
    assert phase == pytest.approx(-360 * 14.25 / 0.299792458 * 0.01 * (r / 1.2) ** 2, abs=1e-9)

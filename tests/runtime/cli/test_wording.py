"""Messages and pictures that must not mislead."""

from types import SimpleNamespace

import numpy as np
import pytest
from typer.testing import CliRunner

from dualrefl import InputError
from dualrefl.cli.app import build_app
from dualrefl.model.feeds.models import beam_pattern
from running import run


def test_help_gives_each_summary_whole():
    listed = CliRunner().invoke(build_app(), ["--help"]).output.partition("Commands:")[2]
    assert "margin." in listed and "..." not in listed


@pytest.mark.parametrize("wavelengths", [100.04, 0.09999])
def test_a_value_out_of_range_is_not_rounded_into_it(wavelengths):
    with pytest.raises(InputError, match=f"is {wavelengths} wavelengths"):
        beam_pattern(wavelengths, 2 * np.pi)


@pytest.mark.slow
def test_too_many_terms_are_not_blamed_on_the_samples(tmp_path):
    refusal = run("optimize", "ku-band", "--terms", 41, "--out", tmp_path, status=2)
    assert "from 1 to 40" in refusal.output


@pytest.mark.slow
@pytest.mark.parametrize(
    ("frequencies", "joins"),
    [([19.7, 29.5], 0), ([11, 12, 13], 2), ([12.5, 12.7, 14, 14.2, 14.4], 3)],
)
def test_separate_bands_are_not_joined(frequencies, joins):
    from dualrefl.presentation.plots.patterns import band_figure

    figures = {"method": "po", "gain_dbi": 40, "aperture_efficiency": 0.7}
    band = [SimpleNamespace(frequency_ghz=each, **figures) for each in frequencies]
    (line,) = band_figure(band).axes[0].lines
    assert np.isfinite(np.diff(line.get_xdata())).sum() == joins

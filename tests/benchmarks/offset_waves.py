"""Physical optics on offset reflectors."""

from tempfile import TemporaryDirectory

import baseline
from measuring import Row, best_times, duration, run_python, slower

import dualrefl


def offset_waves():
    design = dualrefl.load_design("offset-gregorian")
    times = best_times(lambda: dualrefl.analyze(design, method="po"), baseline.depths, rounds=9)
    yield slower("Offset: synthesis and gain, 100 wavelengths across", *times, at_most=300)

    def command(*words):
        with TemporaryDirectory() as folder:
            return run_python("-m", "dualrefl", "analyze", *words, "--method=po", "--out", folder)

    used = command("meerkat")
    what, met = "`analyze meerkat`, with its patterns and pictures", used.seconds < 12
    yield Row(what, duration(used.seconds), f"{used.megabytes:.0f} MB", "about 10 s", met)

    used = command("offset-gregorian", "--set", "wavelength=0.004")
    what, met = "The same for an offset antenna of 500 wavelengths", used.megabytes < 1000
    yield Row(what, duration(used.seconds), f"{used.megabytes:.0f} MB", "under 1 GB", met)

"""Run the `console` and `python` examples of a page of the manual, as they are printed."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
NUMBER = re.compile(r"-?\d[\d,]*\.?\d*(?:e-?\d+)?")


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def transcripts(page):
    """Each command, with the lines of its output that the page shows."""
    text = "".join(blocks(page, "console"))
    return [transcript.splitlines() for transcript in re.split(r"(?m)^\$ ", text)[1:]]


def is_shown(shown, line):
    """The same words, and the same numbers to a unit in the last place."""
    if NUMBER.sub("#", shown).split() != NUMBER.sub("#", line).split():
        return False
    for ours, theirs in zip(NUMBER.findall(shown), NUMBER.findall(line), strict=True):
        digits, _, exponent = ours.partition("e")
        last_place = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
        if abs(float(ours.replace(",", "")) - float(theirs.replace(",", ""))) > 1.01 * last_place:
            return False
    return True


def python(*words, folder):
    done = subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def follow(page, folder):
    for command, *shown in transcripts(page):
        output = python("-m", *shlex.split(command), folder=folder)
        for line in shown:
            assert line.strip() == "..." or any(is_shown(line, one) for one in output), output
    for script in blocks(page, "python"):
        python("-c", script, folder=folder)

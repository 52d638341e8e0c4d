"""Outside programs that some tests need. CI has them all, so there a missing one is a failure."""

import os
import shutil
import subprocess

import pytest


def attempt(program, *words, folder):
    if not shutil.which(program) and not os.environ.get("DUALREFL_REQUIRE_PROGRAMS"):
        pytest.skip(f"needs {program}")
    return subprocess.run(
        [program, *words], cwd=folder, capture_output=True, text=True, errors="replace", timeout=300
    )


def output_of(program, *words, folder):
    done = attempt(program, *words, folder=folder)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout

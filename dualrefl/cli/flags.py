"""The library's messages name Python arguments, in backticks. The command line shows its flags."""

import re
from collections.abc import Collection
from contextvars import ContextVar

#: The running command's options, by their names in Python.
OPTIONS: ContextVar[Collection[str]] = ContextVar("options", default=())
#: Arguments whose flags have other names, and those that a message may cite from another command.
_FLAGS = {
    "blockage=False": "--no-blockage",
    "near_field=False": "--far-field",
    "folder": "folder with --out",
    "formats": "--format",
    "frequencies_ghz": "--band",
    "kernels": "--kernels",
    "overrides": "--set",
    "reflectors": "--profile",
    "samples": "--samples",
    "site": "--elevation-deg",
    "surface_rms": "--surface-rms",
    **{
        f"read_feed({name}=...)": f"--{name.replace('_', '-')} for `dualrefl feed`"
        for name in ("block", "columns", "inner_angle_deg")
    },
}


def with_flags(message: str) -> str:
    """`method="go"` becomes --method go. Words that are no argument keep their backticks."""
    return re.sub(r"`([^`]*)`", lambda match: _flag(match[1]) or match[0], message)


def _flag(argument: str) -> str | None:
    if argument in _FLAGS:
        return _FLAGS[argument]
    name, _, text = argument.partition("=")
    if name not in _FLAGS and name not in OPTIONS.get():
        return None
    flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if name == "overrides" and (changes := re.findall(r"'([\w.]+)': (?:None|([^,}]+))", text)):
        return " ".join(f"{flag} {key}={value}" for key, value in changes)
    return flag if text in ("", "True") else flag + " " + text.strip("\"'")

"""Compare a folder of generated files with what it should hold, and bring it up to date."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from dualrefl_derivations.codegen.render import BANNER

_BANNERS = tuple(f"{sign} {BANNER}" for sign in ("#", "//", "%"))


@dataclass(frozen=True)
class FileDifference:
    """One file that is not as the generator would write it."""

    name: str
    state: Literal["stale", "missing", "orphaned"]
    found: str
    wanted: str

    @property
    def is_someone_elses(self) -> bool:
        """Whether the file is written by hand, or holds the kernels of a user's own formulation."""
        if self.state == "missing":
            return False
        is_users = self.state == "orphaned" and "\nINTERFACE_VERSION =" in self.found
        return is_users or not self.found.startswith(_BANNERS)

    @property
    def diff(self) -> str:
        """A unified diff from what is found to what is wanted."""
        lines = self.found.splitlines(keepends=True), self.wanted.splitlines(keepends=True)
        return "".join(difflib.unified_diff(*lines, f"found/{self.name}", f"wanted/{self.name}"))


def compare(folder: Path, files: Mapping[str, str], *, whole: bool) -> list[FileDifference]:
    """How the folder differs from ``files``. If they are its ``whole``, any other is an orphan."""

    def text(name: str) -> str:
        return (folder / name).read_text(encoding="utf-8", errors="replace")

    differences = []
    for name, wanted in sorted(files.items()):
        if not (folder / name).is_file():
            differences.append(FileDifference(name, "missing", "", wanted))
        elif (found := text(name)) != wanted:
            differences.append(FileDifference(name, "stale", found, wanted))
    if whole:
        others = sorted(path.name for path in folder.glob("*.py") if path.is_file())
        differences += [
            FileDifference(name, "orphaned", text(name), "") for name in others if name not in files
        ]
    return differences

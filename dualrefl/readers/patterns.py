"""Read a feed-pattern file in whichever format its content shows."""

from collections.abc import Sequence
from pathlib import Path

from dualrefl.errors import InputError
from dualrefl.readers.cst_source import is_ffs, read_ffs
from dualrefl.readers.cst_text import is_cst_text, read_cst_text
from dualrefl.readers.far_field import PatternFile
from dualrefl.readers.feed_table import read_feed_table
from dualrefl.readers.feko import is_ffe, read_ffe
from dualrefl.readers.grasp import is_cut, read_cut
from dualrefl.readers.hfss import is_ffd, read_ffd
from dualrefl.readers.listing import Listing
from dualrefl.readers.text import read_text

_SOLVER_FORMATS = (
    (is_ffe, read_ffe),
    (is_ffs, read_ffs),
    (is_cst_text, read_cst_text),
    (is_ffd, read_ffd),
    (is_cut, read_cut),
)


def read_pattern_file(path: Path, columns: Sequence[str] | None = None) -> PatternFile:
    """Every pattern in a file. ``columns`` replaces the header of a plain table."""
    text = read_text(path)
    listing = Listing(path, text)
    for is_format, read in _SOLVER_FORMATS:
        if is_format(listing):
            found = read(listing)
            if columns:
                raise InputError(f"{path} is a {found.format} file, not a table. Remove `columns`.")
            return found
    return read_feed_table(path, text, columns)

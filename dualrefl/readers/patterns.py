"""Read a feed-pattern file in whichever format its content shows."""

import re
from collections.abc import Sequence
from pathlib import Path

from dualrefl.errors import InputError
from dualrefl.readers.cst_source import is_ffs, read_ffs
from dualrefl.readers.cst_text import is_cst_text, read_cst_text
from dualrefl.readers.far_field import PatternFile
from dualrefl.readers.feed_table import read_feed_table
from dualrefl.readers.feko import is_ffe, read_ffe
from dualrefl.readers.grasp import is_cut, read_cut
from dualrefl.readers.grasp_grid import is_grd, read_grd
from dualrefl.readers.hfss import is_ffd, read_ffd
from dualrefl.readers.listing import Listing
from dualrefl.readers.tables import UnknownLayoutError
from dualrefl.readers.text import read_text
from dualrefl.readers.ticra_modes import is_sph, read_sph

_SOLVER_FORMATS = (
    (is_ffe, read_ffe),
    (is_ffs, read_ffs),
    (is_cst_text, read_cst_text),
    (is_grd, read_grd),
    (is_sph, read_sph),
    (is_ffd, read_ffd),
    (is_cut, read_cut),
)
_OTHER_FORMATS = {
    "NEC output": r"numerical electromagnetics? code|- *radiation patterns *-|\beznec",
    "an NSI range's export": r"\bnsi-?(?:2000|97)|far-field display setup",
    "a range's own export": r"\b(?:satimo|satenv|orbit/fr|midas|emquest|mi-3000)\b",
    "an MSI Planet pattern": r"^horizontal\s+360\s*$",
    "an XFdtd .uan pattern": r"begin_<parameters>",
    "a Touchstone file of network parameters": r"^#\s*[kmg]?hz\s+[syz]\s+(?:ma|db|ri)\b",
    "FEKO's .out listing": r"values of the scattered electric field strength",
    "an HFSS near-field report": r"\bnearE(?:total|theta|phi|[xyz]|l3|[lr]hcp)",
    "XML": r"\A\s*<\?xml",
}
_CURE = (
    "Export the far field as GRASP .cut or .grd, TICRA .sph, CST text or .ffs, HFSS .ffd or "
    "FEKO .ffe; or copy its rows into a table of their own, under headings such as theta_deg, "
    "phi_deg, gain_db and phase_deg."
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
    try:
        return read_feed_table(path, text, columns)
    except InputError as error:
        for name, signature in _OTHER_FORMATS.items():
            # A range's name in a title does not make a faulty table another format.
            is_sure = isinstance(error, UnknownLayoutError) or "own" not in name
            if is_sure and re.search(signature, text[:1_000_000], re.IGNORECASE | re.MULTILINE):
                raise InputError(f"{path} is {name}, which is not supported. {_CURE}") from None
        if isinstance(error, UnknownLayoutError) and not columns:
            message = f"{path} is in a format that is not supported. {_CURE} As a table: {error}"
            raise InputError(message) from None
        raise

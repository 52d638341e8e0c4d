"""The one place where an input file's bytes become text."""

import codecs
import re
from pathlib import Path

from dualrefl.errors import InputError

MEGABYTE = 1_000_000
DEFAULT_BYTE_LIMIT = 500 * MEGABYTE

# UTF-32 comes first because its little-endian mark begins like that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_CONTAINERS = (
    (b"PK\x03\x04", "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive"),
    (b"\xd0\xcf\x11\xe0", "a workbook. Save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip. Unpack it"),
    (b"{\\rtf", "rich text. Save it as plain text"),
)


def read_text(
    path: Path, byte_limit: int = DEFAULT_BYTE_LIMIT, *, wording_matters: bool = False
) -> str:
    """The text of a file in any usual encoding, with "\\n" alone between its lines.

    Numbers and keys read alike in every code page. Names do not, so where ``wording_matters`` a
    code page that is not plainly the Western one is refused, unless it shows only in comments.
    """
    data = _read_bytes(path, byte_limit)
    for signature, description in _CONTAINERS:
        if data.startswith(signature):
            raise InputError(f"{path} is {description}.")
    # Old DOS programs end a file with Ctrl-Z, and joining files leaves marks in the middle.
    text = _decode(path, data, wording_matters).rstrip("\x1a").replace("\ufeff", "")
    if "\r" in text:
        text = re.sub(r"\r\r?\n|\r", "\n", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise error_at(path, line, "this is binary data, not text. Export the file again as text.")
    if not text or text.isspace():
        raise InputError(f"{path} is empty. Check that it was saved or exported whole.")
    return text


def error_at(path: Path, line: int, message: str) -> InputError:
    """A refusal that names the file and the line, counted from 1."""
    return InputError(f"{path}, line {line}: {message}")


def quoted(text: str) -> str:
    """A piece of a file, made short and printable for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _read_bytes(path: Path, byte_limit: int) -> bytes:
    try:
        too_large = path.stat().st_size > byte_limit
        data = bytearray()
        with path.open("rb") as file:
            # A pipe has no size to ask for, so the limit is watched while reading too.
            while not too_large and (piece := file.read(MEGABYTE)):
                data += piece
                too_large = len(data) > byte_limit
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        cause = "it is a folder" if isinstance(error, IsADirectoryError) else error.strerror
        raise InputError(f"cannot read {path}: {cause}. Name a file that can be read.") from error
    except ValueError as error:
        raise InputError(f"{str(path)!r} cannot be the name of a file.") from error
    if too_large:
        raise InputError(
            f"{path} is larger than the limit of {byte_limit / MEGABYTE:g} MB for such a file. "
            "Check that it is the right one, or export fewer samples."
        )
    return bytes(data)


def _decode(path: Path, data: bytes, wording_matters: bool) -> str:
    encoding = _wide_encoding(data)
    if encoding is None:
        return _decode_narrow(path, data.removeprefix(codecs.BOM_UTF8), wording_matters)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        message = f"the {encoding.upper()} text is damaged or cut short. Save the file again."
        raise error_at(path, line, message) from None


def _decode_narrow(path: Path, data: bytes, wording_matters: bool) -> str:
    """UTF-8, with Windows-1252 for any bytes that are not."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape")
    # Western words have an accent here and there; other scripts fill whole runs of bytes.
    stray = "[\udc80-\udcff]"
    foreign = rf"(?m)^[^#\n]*?(?=[^\0-\x7f]{{3}}).{{0,2}}{stray}"
    if wording_matters and (found := re.search(foreign, text)):
        message = "the text is in a code page that cannot be told. Save the file as UTF-8."
        raise error_at(path, text.count("\n", 0, found.start()) + 1, message)
    return text.translate(_WESTERN)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > 4 * even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > 4 * odd.count(0):
        return "utf-16-be"
    return None

"""Which of a file's patterns is meant. They are never merged, and never picked by default."""

from dualrefl.errors import InputError
from dualrefl.readers.far_field import PatternFile, SampledPattern

# Frequencies are rounded in files and in designs alike.
_SAME_FREQUENCY = 1e-3
_MOST_LISTED = 24


def choose_block(file: PatternFile, block: int | None, frequency_hz: float | None) -> int:
    """The block asked for, or the only one, or the only one at the frequency."""
    if block is not None and not 0 <= block < len(file.blocks):
        raise InputError(f"{file.path} has no block {block}. It holds {_listed(file)}.")
    if block is not None or len(file.blocks) == 1:
        return block or 0
    offsets = [frequency_offset(each, frequency_hz) for each in file.blocks]
    nearest = min((offset for offset in offsets if offset is not None), default=1.0)
    if nearest <= _SAME_FREQUENCY and offsets.count(nearest) == 1:
        return offsets.index(nearest)
    cure = "the key feed.block (`read_feed(block=...)`)"
    if all(each.frequency_hz is None for each in file.blocks):
        cause = "the file states no frequencies"
    elif frequency_hz is None:
        cause, cure = "no frequency was given", f"frequency_ghz or {cure}"
    else:
        how_many = "several are" if nearest <= _SAME_FREQUENCY else "none is"
        cause = f"{how_many} at {frequency_hz / 1e9:.6g} GHz"
    advice = "Choose"
    if file.format == "table" and len({each.frequency_hz for each in file.blocks}) < len(offsets):
        advice = (
            "If they are cuts of one pattern, give each its phi, in a phi_deg column or in "
            "headings such as phi0_gain_db and phi90_gain_db. Only if each is a whole pattern, "
            "choose"
        )
    raise InputError(
        f"{file.path} holds {len(file.blocks)} patterns, and {cause}. {advice} one with {cure}: "
        f"{_listed(file)}."
    )


def frequency_offset(block: SampledPattern, frequency_hz: float | None) -> float | None:
    """How far a block's frequency is from another, as a fraction, if both are known."""
    if block.frequency_hz is None or frequency_hz is None:
        return None
    return abs(block.frequency_hz / frequency_hz - 1)


def frequency_warnings(block: SampledPattern, frequency_hz: float | None) -> list[str]:
    """A warning if the pattern is used at another frequency than its own."""
    if (frequency_offset(block, frequency_hz) or 0) <= _SAME_FREQUENCY:
        return []
    assert block.frequency_hz is not None and frequency_hz is not None
    return [
        f"The feed's pattern is for {block.frequency_hz / 1e9:.6g} GHz, and is used unchanged at "
        f"{frequency_hz / 1e9:.6g} GHz, as if the feed were scaled with the wavelength."
    ]


def _listed(file: PatternFile) -> str:
    entries = []
    for index, block in enumerate(file.blocks):
        frequency = f"{block.frequency_hz / 1e9:.6g} GHz" if block.frequency_hz else ""
        facts = filter(
            None, [frequency, block.label and repr(block.label), f"line {block.lines[0]}"]
        )
        entries.append(f"block {index} ({', '.join(facts)})")
    if len(entries) > _MOST_LISTED:
        entries[_MOST_LISTED - 1 : -1] = ["..."]
    return ", ".join(entries)

"""Print the tables of docs/guide/efficiency.md: does Galindo's edge correction raise the gain?

Run it as `python tests/benchmarks/efficiency_table.py`.
"""

import sys

import dualrefl

#: For each row: the aperture, and the arguments of `correct` if it is corrected.
ROWS = {
    "Classical": ("classical", None),
    "Classical, corrected by `galindo`": ("classical", {"model": "galindo"}),
    "Classical, corrected by `utd`": ("classical", {"model": "utd"}),
    "Classical, three passes of `utd`": ("classical", {"model": "utd", "iterations": 3}),
    "Shaped": ("uniform", None),
    "Shaped, corrected by `galindo`": ("uniform", {"model": "galindo"}),
    "Shaped, corrected by `utd`": ("uniform", {"model": "utd"}),
    "Shaped, three passes of `utd`": ("uniform", {"model": "utd", "iterations": 3}),
    "Optimised": ("uniform", None),
}

#: For each table: the method, what it counts, the subreflector's sizes in wavelengths, the rows.
TABLES = {
    "Without blockage": ("hybrid", {"blockage": False}, (2, 4, 6, 8, 16), list(ROWS)),
    "With blockage": (
        "mom",
        {"blockage": True},
        (2, 4, 6, 16),
        [row for row in ROWS if not row.startswith("Classical,") and "three" not in row],
    ),
}


def antenna(row, design, method, settings):
    """The design and its surfaces. A correction may move a rim, and so change the design."""
    aperture, correction = ROWS[row]
    design = design.replace({"aperture.model": aperture})
    if row == "Optimised":
        return design, dualrefl.optimize(design, judge=method, **settings).reflectors
    if correction:
        corrected = dualrefl.correct(design, judge=False, **correction)
        return corrected.antenna.design, corrected.reflectors
    return design, dualrefl.synthesize(design).reflectors


def cell(row, size, method, settings):
    design = dualrefl.load_design("standard-set-1")
    design = design.replace({"wavelength": design.geometry.sub_diameter / size})
    try:
        design, reflectors = antenna(row, design, method, settings)
    except dualrefl.ImpossibleDesignError as error:
        print(f"{row}, {size} wavelengths: {error}", file=sys.stderr)
        return "none"
    found = dualrefl.analyze(design, reflectors, method=method, tolerance=2e-4, **settings)
    return f"{found.aperture_efficiency:.3f}"


def main():
    for title, (method, settings, sizes, rows) in TABLES.items():
        print(f"\n## {title}\n")
        print("| Surfaces |", " | ".join(f"{size} λ" for size in sizes), "|")
        print("|---" * (len(sizes) + 1) + "|")
        for row in rows:
            cells = [cell(row, size, method, settings) for size in sizes]
            print(f"| {row} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()

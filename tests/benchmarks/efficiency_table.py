"""Print the table in docs/guide/optimization.md: does the report's edge correction raise the gain?

Run it as `python tests/benchmarks/efficiency_table.py`.
"""

import sys

import dualrefl

SUB_WAVELENGTHS = (2, 4, 6, 16)

#: For each half of the table: the judge, and what it counts.
JUDGES = {
    "Unblocked": ("hybrid", {"blockage": False}),
    "Whole": ("mom", {"blockage": True, "near_field": True}),
}


def antenna(row, classical, judge, settings):
    """The design and its surfaces. A correction may move a rim, and so change the design."""
    design = classical if row == "Classical" else classical.replace({"aperture.model": "uniform"})
    if row == "Optimised":
        return design, dualrefl.optimize(design, judge=judge, **settings).reflectors
    if row.startswith("Corrected"):
        corrected = dualrefl.correct(design, model=row.split("`")[1], judge=False)
        return corrected.antenna.design, corrected.reflectors
    return design, dualrefl.synthesize(design).reflectors


def cell(row, size, judge, settings):
    design = dualrefl.load_design("standard-set-1")
    design = design.replace({"wavelength": design.geometry.sub_diameter / size})
    try:
        design, reflectors = antenna(row, design, judge, settings)
    except dualrefl.ImpossibleDesignError as error:
        print(f"{row}, {size} wavelengths: {error}", file=sys.stderr)
        return "none"
    found = dualrefl.analyze(design, reflectors, method=judge, tolerance=2e-4, **settings)
    return f"{found.aperture_efficiency:.3f}"


def main():
    columns = [(name, size) for name in JUDGES for size in SUB_WAVELENGTHS]
    print("| Surfaces |", " | ".join(f"{name}, {size} λ" for name, size in columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for row in ("Classical", "Shaped", "Corrected, `galindo`", "Corrected, `utd`", "Optimised"):
        cells = [cell(row, size, *JUDGES[name]) for name, size in columns]
        print(f"| {row} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()

"""Print the tables of docs/galindo/exact-correction.md: what does `correct --converge` reach?

Run it as `python tests/benchmarks/convergence_table.py`.
"""

import dualrefl
from dualrefl.galindo.diffraction.wave_check import beam_residual

SIZES = (2, 4, 6, 8, 12, 16, 24, 32, 48)


def standard_set(size, aperture):
    settings = {"wavelength": 2 / size, "aperture.model": aperture}
    return dualrefl.load_design("standard-set-1", settings)


def demand(result):
    """y2 Cp'' on the axis, were the uncorrected edge field's whole ripple one of phase."""
    k = result.start.design.wavenumber
    step = 0.5 / k
    fields = result.passes[0].edge_field.aperture([0, step])
    bend = 2 * abs(fields.edge[1] - fields.edge[0]) / abs(fields.optics[0]) / step**2
    return result.start.main_depth * bend / k


def by_rays(result):
    last, wavelength = result.passes[-1], result.start.design.wavelength
    return [
        f"{result.passes[0].residual:.3f}",
        f"{demand(result):.2f}",
        f"{last.residual:.4f}",
        f"{last.smoothing / wavelength:.2f}",
        len(result.passes) - 1,
        result.convergence.ending,
    ]


def by_waves(result):
    """With the feed's far field, which is what the rays assume, and then with its true field."""
    design, ends = result.start.design, (result.passes[0], result.passes[-1])
    figures = []
    for near_field in (False, True):
        settings = {"method": "hybrid", "blockage": False, "near_field": near_field}
        pairs = [
            (dualrefl.analyze(design, one.antenna.reflectors, **settings), one) for one in ends
        ]
        if not near_field:
            figures.append([beam_residual(found, one, one.fields.total) for found, one in pairs])
        figures.append([beam_residual(found, one, one.wanted) for found, one in pairs])
    figures.append([found.aperture_efficiency for found, _ in pairs])
    return [f"{before:.3f}, {after:.3f}" for before, after in figures]


if __name__ == "__main__":
    for aperture, measures in ("classical", (by_rays, by_waves)), ("uniform", (by_rays,)):
        results = {
            size: dualrefl.correct(standard_set(size, aperture), converge=True, judge=False)
            for size in SIZES
        }
        for measure in measures:
            print(f"\n{aperture}, {measure.__name__}")
            for size, result in results.items():
                print("|", " | ".join(map(str, [size, *measure(result)])), "|", flush=True)

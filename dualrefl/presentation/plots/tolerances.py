"""Pictures of an antenna's sensitivities, and of the trials of a budget."""

import numpy as np
from matplotlib.figure import Figure

from dualrefl.presentation.plots.style import BLUE, ORANGE, RED, dress, new_figure
from dualrefl.studies.tolerances.result import Sensitivity, Tolerances


def move_name(move: Sensitivity) -> str:
    """Such as "sub, shift along x"."""
    _, part, kind, axis = move.key.split(".")
    return f"{part}, {'shift along' if kind == 'shift' else 'turn about'} {axis}"


def size_text(move: Sensitivity | None, size: float, length_unit: str) -> str:
    """Of a move, or else of a length. No workshop counts in metres."""
    if move is not None and "turn" in move.key:
        return f"{size:g} deg"
    return f"{1000 * size:g} mm" if length_unit == "m" else f"{size:g} {length_unit}"


def sensitivity_figure(result: Tolerances) -> Figure:
    moves = result.sensitivities
    figure = new_figure(10.0, 6.0, f"Sensitivities at {result.frequency_ghz:.6g} GHz")
    loss, pointing = figure.subplots(1, 2, sharey=True)
    rows = np.arange(len(moves))
    for offset, prefix, colour in ((-0.2, "", BLUE), (0.2, "refocused_", ORANGE)):
        costs, x, y = (
            [getattr(move, prefix + name) for move in moves]
            for name in ("loss_db", "pointing_x_deg", "pointing_y_deg")
        )
        label = "Refocused" if prefix else "As moved"
        loss.barh(rows + offset, costs, 0.4, color=colour, label=label)
        pointing.barh(rows + offset, np.hypot(x, y), 0.4, color=colour)
    names = [f"{move_name(m)}: {size_text(m, m.step, result.length_unit)}" for m in moves]
    highest = max(move.loss_db for move in moves)
    loss.set(xscale="log", xlim=(highest / 1e5, 2 * highest), ylim=(len(moves) - 0.4, -0.6))
    loss.set_yticks(rows, names)
    pointing.locator_params("x", nbins=5)
    dress(loss, "Loss at the peak (dB)", "")
    dress(pointing, "Pointing (deg)", "")
    figure.legend(frameon=False, loc="outside lower center", ncols=2)
    return figure


def yield_figure(result: Tolerances) -> Figure:
    """The share of the trials within each loss, and within each pointing error."""
    trials, allowed = result.trials, result.loss_db
    assert trials is not None and allowed is not None
    title = f"{result.yield_share:.1%} of {len(trials.loss_db):,} trials meet {allowed:g} dB"
    figure = new_figure(10.0, 4.2, title)
    loss, pointing = figure.subplots(1, 2, sharey=True)
    shares = np.linspace(0, 1, 1001)
    for axes, values in ((loss, trials.loss_db), (pointing, trials.pointing_deg)):
        axes.plot(np.quantile(values, shares), 100 * shares, color=BLUE)
    loss.axvline(allowed, color=RED, ls="--", label="Budget")
    label = f"Worst trial, by method {trials.method}"
    loss.plot(trials.analysed_loss_db, 100, "o", color=ORANGE, label=label)
    loss.legend(frameon=False, loc="lower right")
    dress(loss, "Loss at the peak (dB)", "Antennas within it (%)")
    dress(pointing, "Pointing error (deg)", "")
    return figure

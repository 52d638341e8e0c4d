"""Sensitivities and trials, against one analysis of the same antenna."""

from measuring import best_times, slower

import dualrefl
from dualrefl.analysis.case import Case
from dualrefl.analysis.options import Options
from dualrefl.analysis.rays.bundle import trace_bundle
from dualrefl.studies.tolerances.budget import draw_moves, limits_for
from dualrefl.studies.tolerances.model import linear_model
from dualrefl.synthesis.system import system_of


def tolerances():
    design = dualrefl.load_design("ku-band")
    case = Case.at(system_of(design), design.wavenumber, Options())
    model = linear_model(case, trace_bundle(case))

    def trials():
        moves = draw_moves(limits_for(model, case, 0.1), 10_000, 0)
        return model.loss_db(moves), model.pointing @ moves

    analysis, table, drawn, whole = best_times(
        lambda: dualrefl.analyze(design),
        lambda: dualrefl.tolerances(design),
        trials,
        lambda: dualrefl.tolerances(design, loss_db=0.2, trials=10_000),
        rounds=3,
    )
    yield slower("Sensitivities of `ku-band`, against its analysis", table, analysis, at_most=3)
    yield slower("10,000 trials by the linear model", drawn, analysis, at_most=3)
    yield slower("Both, with the full analyses", whole, analysis, at_most=None)

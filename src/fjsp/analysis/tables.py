"""Tables 1 to 3. Our copy of the paper has none of them, so all three are reconstructions."""

from dataclasses import fields

import pandas as pd

from fjsp.analysis.chances import NAMED_TINS
from fjsp.experiment.study import Study
from fjsp.instance import Instance
from fjsp.solver.parameters import PAPER, Parameters

# The worked example of section 4.2 gives these six cells of Table 1: (job, operation, machine).
STATED_CELLS = {(1, 1, 6), (2, 1, 2), (2, 2, 6), (3, 1, 6), (3, 2, 3), (3, 3, 3)}


def table_1(example: Instance) -> pd.DataFrame:
    """Processing times, with 0 for "cannot"; `stated` names the one cell the text gives."""
    rows = []
    for j, job in enumerate(example.jobs, 1):
        for o, options in enumerate(job, 1):
            times = {f"M{m}": dict(options).get(i, 0) for i, m in enumerate(example.machine_labels)}
            stated = next(f"M{m}" for *cell, m in STATED_CELLS if cell == [j, o])
            rows.append({"job": j, "operation": o, **times, "stated": stated, "others": "made up"})
    return pd.DataFrame(rows)


def table_2(parameters: Parameters) -> pd.DataFrame:
    """As in the paper, "/" marks a parameter that an algorithm does not have."""
    rows = []
    for field in fields(parameters):
        value, about = getattr(parameters, field.name), field.metadata
        shown = f"{value:.3g}" if isinstance(value, float) else str(value)
        rows.append(
            {"parameter": field.name, "meaning": about["meaning"]}
            | {name: shown if name in about["users"] else "/" for name in PAPER}
            | {"origin": about["origin"] if value == field.default else "changed in the config"}
        )
    return pd.DataFrame(rows)


def table_3(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "instance": name,
            "tin": tin,
            "origin": "named in the text" if tin in NAMED_TINS.get(name, ()) else "our choice",
        }
        for name, problem in study.problems.items()
        for tin in problem.tins
    )

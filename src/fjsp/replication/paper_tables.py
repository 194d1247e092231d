"""Tables 1 to 3. Our copy of the paper has none of them, so all three are reconstructions.

Each comes as a DataFrame, which says where its entries are from, and as LaTeX made from that.

A *TIN* is the total number of individuals that a run may evaluate. A *reading* is one value for
each setting that the paper leaves open. The *literal* reading follows the paper's text, and is the
default of `Parameters`. The *inferred* one was fitted to the paper's results. S1 to S7 are the
paper's algorithms.
"""

from dataclasses import fields

import pandas as pd

from fjsp.analysis import latex, text
from fjsp.analysis.indexes import short
from fjsp.experiment.study import Study
from fjsp.problem.instance import Instance
from fjsp.replication.observation_probability import NAMED_TINS
from fjsp.solver.parameters import PAPER, READINGS, Parameters, nearest_reading

# The worked example of section 4.2 gives six cells of Table 1: a machine for each (job, operation).
STATED_MACHINES = {
    (1, 1): "M6",
    (2, 1): "M2",
    (2, 2): "M6",
    (3, 1): "M6",
    (3, 2): "M3",
    (3, 3): "M3",
}
NOT_A_PARAMETER = "/"  # as in the paper, for a parameter that an algorithm does not have
NAMED_IN_TEXT = "named in the text"
INFERRED = "inferred: fitted to the paper's results"


def table_1(example: Instance) -> pd.DataFrame:
    """Return Table 1: the example's processing times, with a row for each operation.

    A time of 0 means that the machine cannot do the operation. The column `stated` names the one
    machine whose time the text gives, and `others` says that the remaining times are made up.
    """
    rows = []
    for job_number, job in enumerate(example.jobs, start=1):
        for operation_number, options in enumerate(job, start=1):
            time_by_machine = dict(options)  # from pairs of machine index and time
            row: dict[str, object] = {"job": job_number, "operation": operation_number}
            for machine, label in enumerate(example.machine_labels):
                row[f"M{label}"] = time_by_machine.get(machine, 0)
            row["stated"] = STATED_MACHINES[job_number, operation_number]
            row["others"] = "made up"
            rows.append(row)
    return pd.DataFrame(rows)


def table_2(parameters: Parameters) -> pd.DataFrame:
    """Return Table 2: a row for each parameter, with its value in each of S1 to S7.

    `origin` says where the value is from. `literal` and `literal_origin` give the value under the
    literal reading, and where that is from.
    """
    # The settings are taken to be the reading that they differ least from, changed by a config.
    reading = nearest_reading(parameters)
    reading_parameters = Parameters.named(reading)
    rows = []
    for field in fields(parameters):
        value = getattr(parameters, field.name)
        literal_origin = field.metadata["origin"]
        if value != getattr(reading_parameters, field.name):
            origin = "changed in the config"
        elif field.name in READINGS[reading]:  # the settings that it changes from the literal ones
            origin = INFERRED
        else:
            origin = literal_origin

        row = {"parameter": field.name, "meaning": field.metadata["meaning"]}
        for algorithm in PAPER:
            has_parameter = algorithm in field.metadata["users"]  # the algorithms that use it
            row[algorithm] = _formatted(value) if has_parameter else NOT_A_PARAMETER
        row["origin"] = origin
        row["literal"] = _formatted(field.default)
        row["literal_origin"] = literal_origin
        rows.append(row)
    return pd.DataFrame(rows)


def table_2_markdown(table: pd.DataFrame) -> str:
    """Lay out the result of `table_2` for a page, grouped by the algorithms that use a setting.

    Each value has its origin below it, unless it is `INFERRED`, as most are.
    """
    details_of = {field.name: field.metadata["details"] for field in fields(Parameters)}
    rows_by_users: dict[str, list[list[str]]] = {}
    for row in table.to_dict("records"):
        users, value = _users_and_value(row)
        name = row["parameter"]
        cells = [
            f"`{name}`<br>{text.plain(row['meaning'])}. {details_of[name]}".strip(),
            _with_origin(value, row["origin"]),
            _with_origin(row["literal"], row["literal_origin"]),
        ]
        rows_by_users.setdefault(text.listed(users), []).append(cells)

    rows = []
    for users_in_words, setting_rows in rows_by_users.items():
        rows.append([f"**In {users_in_words}**", "", ""])
        rows += setting_rows
    return text.table(["setting", "in this study", "literal"], rows)


def _users_and_value(row: dict[str, str]) -> tuple[list[str], str]:
    """Return the algorithms that use the setting in a row of `table_2`, and their shared value."""
    users = [name for name in PAPER if row[name] != NOT_A_PARAMETER]
    return users, row[users[0]]


def _with_origin(value: str, origin: str) -> str:
    if origin == INFERRED:
        return text.plain(value)
    return f"{text.plain(value)}<br><small>{origin}</small>"


def _formatted(value: object) -> str:
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def table_3(study: Study) -> pd.DataFrame:
    """Return Table 3: a row for each instance and TIN, and whether the paper names that TIN."""
    rows = []
    for instance, problem in study.problems.items():
        for tin in problem.tins:
            origin = NAMED_IN_TEXT if tin in NAMED_TINS.get(instance, ()) else "our choice"
            rows.append({"instance": instance, "tin": tin, "origin": origin})
    return pd.DataFrame(rows)


def table_1_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_1`, with the times that the text gives in bold."""
    machines = list(table.filter(regex=r"^M\d"))
    rows_by_job = []
    for _, job_table in table.groupby("job"):
        operations = job_table.to_dict("records")
        rows_by_job.append([_operation_cells(operation, machines) for operation in operations])
    caption = (
        "Processing times of the example, reconstructed. The bold ones are from Shi et al.'s "
        "text, and the others are made up. A dash means that the machine cannot do the operation."
    )
    head = ["Job", "Operation", *machines]
    return latex.table(caption, "example", "r" * len(head), head, rows_by_job)


def _operation_cells(operation: dict[str, object], machines: list[str]) -> list[str]:
    """Return the LaTeX cells of one row of `table_1`: job, operation, and each machine's time."""
    cells = [str(operation["job"]), str(operation["operation"])]
    for machine in machines:
        time = operation[machine]
        if machine == operation["stated"]:
            cells.append(_bold(time))
        else:
            cells.append(str(time) if time else "--")
    return cells


def table_2_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_2`, with one column in place of those of S1 to S7."""
    rows = []
    for row in table.to_dict("records"):
        algorithms, value = _users_and_value(row)
        algorithm_numbers = " ".join(name.removeprefix("S") for name in algorithms)
        cells = [row["parameter"], value, algorithm_numbers, row["origin"]]
        rows.append([latex.escape(cell) for cell in cells])
    caption = "The parameters of S1 to S7, reconstructed."
    head = ["Parameter", "Value", "In S", "Origin"]
    return latex.table(caption, "parameters", "llll", head, [rows])


def table_3_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_3`: a row for each instance, with the named TINs in bold."""
    rows = []
    for instance, instance_table in table.groupby("instance"):
        tins = [
            _bold(short(row.tin)) if row.origin == NAMED_IN_TEXT else short(row.tin)
            for row in instance_table.itertuples()
        ]
        rows.append([latex.escape(instance), ", ".join(tins)])
    caption = "Total numbers of individuals (TINs), reconstructed. Shi et al. name the bold ones."
    return latex.table(caption, "tins", r"lp{0.7\linewidth}", ["Instance", "TINs"], [rows])


def _bold(value: object) -> str:
    return rf"\textbf{{{value}}}"

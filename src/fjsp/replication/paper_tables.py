"""Tables 1 to 3. Our copy of the paper has none of them, so all three are reconstructions.

Each comes as a DataFrame, which says where its entries are from. Markdown and LaTeX are made from
that, in the layout that the paper's text describes.
"""

from collections.abc import Callable
from dataclasses import Field, fields, replace
from string import ascii_letters

import pandas as pd

from fjsp.analysis import latex, text
from fjsp.analysis.indexes import short
from fjsp.experiment.config import paper_study
from fjsp.experiment.study import Study
from fjsp.problem.instance import Instance
from fjsp.replication.observation_probability import NAMED_TINS
from fjsp.solver.parameters import PAPER, READINGS, STATED, Parameters, nearest_reading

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
CHANGED = "changed in the config"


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


def table_2(parameters: Study | Parameters) -> pd.DataFrame:
    """Return Table 2: a row for each setting, with its value in each of S1 to S7.

    Pass `results.study`, which has been checked against the records, and has each algorithm's own
    settings. Plain `Parameters` hold for all seven.

    `origin` says where the values are from. `text` and `literal` give the value under those
    readings, and `text_origin` and `literal_origin` where that is from.
    """
    if isinstance(parameters, Study):
        study = parameters
    else:
        study = replace(paper_study(), parameters=parameters)
    settings_of = {algorithm: study.all_settings(algorithm) for algorithm in PAPER}

    rows = []
    for setting in fields(Parameters):
        row = {"parameter": setting.name, "meaning": setting.metadata["meaning"]}
        for algorithm, settings in settings_of.items():
            row[algorithm] = _formatted(settings.get(setting.name, NOT_A_PARAMETER))
        row["origin"] = _origin(setting, study)
        row["literal"] = _formatted(setting.default)
        row["literal_origin"] = _origin_in_reading(setting, "literal")
        row["text"] = _formatted(getattr(Parameters.named("text"), setting.name))
        row["text_origin"] = _origin_in_reading(setting, "text")
        rows.append(row)
    return pd.DataFrame(rows)


def _origin(setting: Field, study: Study) -> str:
    """Say where a setting's values are from, and name the algorithms if they differ in that."""
    # The study's settings are taken to be the reading that they differ least from.
    reading = nearest_reading(study.parameters)
    value_in_reading = getattr(Parameters.named(reading), setting.name)
    algorithms_by_origin: dict[str, list[str]] = {}
    for algorithm in sorted(setting.metadata["users"]):
        if setting.name in study.ranges.get(algorithm, {}):
            origin = "tuned"
        elif study.all_settings(algorithm)[setting.name] != value_in_reading:
            origin = CHANGED
        else:
            origin = _origin_in_reading(setting, reading)
        algorithms_by_origin.setdefault(origin, []).append(algorithm)

    if len(algorithms_by_origin) == 1:
        return origin
    groups = [f"{origin} ({', '.join(names)})" for origin, names in algorithms_by_origin.items()]
    return "; ".join(groups)


def _origin_in_reading(setting: Field, reading: str) -> str:
    if setting.name not in READINGS[reading]:  # which lists what it changes in the literal one
        return setting.metadata["origin"]
    return STATED if reading == "text" else INFERRED


def _formatted(value: object) -> str:
    if value == 1 / 3:
        return "0.333"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def table_3(study: Study) -> pd.DataFrame:
    """Return Table 3: a row for each instance and TIN, with where that TIN is from."""
    our_problems = paper_study().problems
    rows = []
    for instance, problem in study.problems.items():
        for tin in problem.tins:
            if tin in NAMED_TINS.get(instance, ()):
                origin = NAMED_IN_TEXT
            elif instance in our_problems and tin in our_problems[instance].tins:
                origin = "our choice"
            else:
                origin = CHANGED
            rows.append({"instance": instance, "tin": tin, "origin": origin})
    return pd.DataFrame(rows)


# Markdown and LaTeX share the cells of Tables 1 and 3, and differ in how they make one bold.

_TABLE_1_CAPTION = (
    "Processing times of the example, reconstructed. The bold ones are from Shi et al.'s text, and "
    "the others are made up. 0 means that the machine cannot do the operation."
)
_TABLE_2_CAPTION = (
    "The parameters of S1 to S7, reconstructed. A slash means that the algorithm has no such "
    "parameter."
)
_TABLE_3_CAPTION = (
    "Total numbers of individuals (TINs), reconstructed. Shi et al.'s text names the bold ones."
)


def table_1_markdown(table: pd.DataFrame) -> str:
    """Lay out the result of `table_1` for a page, under its caption."""
    head, rows = _cells_of_table_1(table, bold="**{}**".format)
    return f"**Table 1.** {_TABLE_1_CAPTION}\n\n{text.table(head, rows)}"


def table_1_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_1`."""
    head, rows = _cells_of_table_1(table, bold=_latex_bold)
    return latex.table(_TABLE_1_CAPTION, "example", "r" * len(head), head, [rows])


def _cells_of_table_1(
    table: pd.DataFrame, bold: Callable[[object], str]
) -> tuple[list[str], list[list[str]]]:
    """Return the headings, and a row for each operation with each machine's time."""
    machines = list(table.filter(regex=r"^M\d"))
    rows = []
    for operation in table.to_dict("records"):
        cells = [f"J{operation['job']}", f"O{operation['job']}{operation['operation']}"]
        for machine in machines:
            time = operation[machine]
            cells.append(bold(time) if machine == operation["stated"] else str(time))
        rows.append(cells)
    return ["Job", "Operation", *machines], rows


def table_2_markdown(table: pd.DataFrame) -> str:
    """Lay out the result of `table_2` for a page: the paper's table, and then a table of notes."""
    about = {setting.name: setting.metadata for setting in fields(Parameters)}
    values = []
    notes = []
    for row in table.to_dict("records"):
        name = row["parameter"]
        label = f"`{name}` ({about[name]['symbol']})" if about[name]["symbol"] else f"`{name}`"
        values.append([label, *(row[algorithm] for algorithm in PAPER)])
        meaning = f"{row['meaning']}. {about[name]['details']}".strip()
        under_text = f"{row['text']} ({row['text_origin']})"
        notes.append([f"`{name}`", meaning, row["origin"], under_text])
    return "\n\n".join(
        [
            f"**Table 2.** {_TABLE_2_CAPTION}",
            text.table(["Parameter", *PAPER], values),
            "What each parameter means, and where the values above are from:",
            text.table(["Parameter", "Meaning", "Origin", "Under the text settings"], notes),
        ]
    )


def table_2_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_2`. A letter after a setting's name gives its origin."""
    letter_of = dict(zip(table["origin"].unique(), ascii_letters, strict=False))
    rows = []
    for row in table.to_dict("records"):
        label = f"{latex.escape(row['parameter'])}$^{letter_of[row['origin']]}$"
        rows.append([label, *(latex.escape(row[algorithm]) for algorithm in PAPER)])
    origins = [f"$^{letter}${latex.escape(origin)}." for origin, letter in letter_of.items()]
    caption = " ".join([_TABLE_2_CAPTION, "Origins:", *origins])
    narrow_columns = "l" + r"@{\hspace{4pt}}c" * len(PAPER)  # so that it fits a page's width
    return latex.table(caption, "parameters", narrow_columns, ["Parameter", *PAPER], [rows])


def table_3_markdown(table: pd.DataFrame) -> str:
    """Lay out the result of `table_3` for a page, under its caption."""
    rows = _cells_of_table_3(table, bold="**{}**".format)
    return f"**Table 3.** {_TABLE_3_CAPTION}\n\n{text.table(['Instance', 'TINs'], rows)}"


def table_3_latex(table: pd.DataFrame) -> str:
    """Typeset the result of `table_3`."""
    rows = _cells_of_table_3(table, bold=_latex_bold)
    columns = r"lp{0.7\linewidth}"
    return latex.table(_TABLE_3_CAPTION, "tins", columns, ["Instance", "TINs"], [rows])


def _cells_of_table_3(table: pd.DataFrame, bold: Callable[[object], str]) -> list[list[str]]:
    """Return a row for each instance: its name, and its TINs."""
    rows = []
    for instance, instance_table in table.groupby("instance"):
        tins = [
            bold(short(row.tin)) if row.origin == NAMED_IN_TEXT else short(row.tin)
            for row in instance_table.itertuples()
        ]
        rows.append([str(instance), ", ".join(tins)])
    return rows


def _latex_bold(value: object) -> str:
    return rf"\textbf{{{value}}}"

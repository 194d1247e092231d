# The targets that run on request. Each runs studies of config/optional, reduces their runs to
# tables, puts these in their place, and executes the notebooks that read them.

from fjsp.experiment.paths import STORED_RUNS
from workflow.planning.code_files import ANALYSIS, SOLVER

UNPUBLISHED = f"{OUT}/followups"  # the folder in which a table is made
# The target `text` also stores a whole record, if the study is the project's own.
TEXT_RECORD = ["data/reference/text.csv", "data/reference/text.json"] if study.published else []
STORED_EXPERIMENTS = [
    *(in_project(STORED_RUNS[reading]) for reading in ("text", "literal", "inferred")),
    *(in_project(f"data/inference/{name}.csv") for name in ("text_repeats", "repeats", "more_seeds")),
]


def files_of_notebooks_that_read(tables):
    readers = [notebook for notebook in NOTEBOOKS if set(tables) & set(notebook.inputs)]
    return [file for notebook in readers for file in notebook.files]


def table_code(script):
    """Return the files on which a table depends besides its runs, given the script that makes it."""
    project_files = [f"workflow/scripts/{script}.py", "data/claims.yaml"]
    return package_files(*ANALYSIS) + [in_project(file) for file in project_files]


for target in optional_targets.TABLES_OF_TARGET:
    table_names = optional_targets.table_names(study, target)
    table_files = optional_targets.table_files(study, [target])

    rule:
        """An optional target: its studies in config/optional, their tables, and the notebooks."""
        name:
            target
        input:
            made=[f"{UNPUBLISHED}/{name}.csv" for name in table_names],
            published=table_files,
            notebooks=files_of_notebooks_that_read(table_files),
            schedules=[f"{OUT}/schedules.txt"] if target == "best_known" else [],
            record=TEXT_RECORD if target == "text" else [],
        message:
            "The target {rule} is made."


rule table:
    """Reduces the runs of optional studies to the table that is committed."""
    input:
        runs=lambda wildcards: studies.runs_behind(wildcards.table),
        code=table_code("reduce_runs"),
    output:
        f"{UNPUBLISHED}/{{table}}.csv",
    wildcard_constraints:
        table=one_of(optional_targets.STUDIES_OF_TABLE),
    log:
        f"{OUT}/logs/table-{{table}}.log",
    resources:
        runtime=30,
        mem_mb=4000,
    shell:
        "{PYTHON} -m workflow.scripts.reduce_runs --runs {input.runs:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule check_verdict_rules:
    """Tests the rules by which claims are judged, on runs that were repeated with several seeds."""
    input:
        runs=optional_targets.runs_that_were_repeated(study, COMING_TABLES),
        repeats=optional_targets.stored_table(study, "repeats", COMING_TABLES),
        code=table_code("check_verdict_rules"),
    output:
        f"{UNPUBLISHED}/{{table}}.csv",
    wildcard_constraints:
        table=one_of(optional_targets.RULE_TEST_TABLES),
    log:
        f"{OUT}/logs/table-{{table}}.log",
    resources:
        runtime=30,
        mem_mb=4000,
    shell:
        "{PYTHON} -m workflow.scripts.check_verdict_rules"
        " --runs {input.runs:q} --repeats {input.repeats:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule score_shuffled_papers:
    """Finds what chance would score, from papers whose algorithms' labels are shuffled."""
    input:
        held_out=optional_targets.stored_table(study, "held_out", COMING_TABLES),
        experiments=STORED_EXPERIMENTS,
        code=table_code("score_shuffled_papers"),
    output:
        f"{UNPUBLISHED}/chance.csv",
    log:
        f"{OUT}/logs/table-chance.log",
    resources:
        runtime=30,
        mem_mb=4000,
    shell:
        "{PYTHON} -m workflow.scripts.score_shuffled_papers"
        " --held-out {input.held_out:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule score_single_experiments:
    """Counts the paper's observations that each stored experiment shows alone."""
    input:
        held_out=optional_targets.stored_table(study, "held_out", COMING_TABLES),
        experiments=STORED_EXPERIMENTS,
        code=table_code("score_single_experiments"),
    output:
        f"{UNPUBLISHED}/single_experiments.csv",
    log:
        f"{OUT}/logs/table-single_experiments.log",
    resources:
        runtime=30,
        mem_mb=4000,
    shell:
        "{PYTHON} -m workflow.scripts.score_single_experiments"
        " --held-out {input.held_out:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule schedules:
    """Writes the best schedule of each instance of the target `best_known`, and checks it."""
    input:
        study=f"{studies.folder_of('best-known')}/study.json",
        runs=studies.runs_behind("best_known_runs"),
    output:
        f"{OUT}/schedules.txt",
    log:
        f"{OUT}/logs/schedules.log",
    params:
        # The schedules are no outputs, or Snakemake would delete the committed ones first.
        folder="data/schedules" if study.published else f"{OUT}/schedules",
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.write_record_schedules"
        " --study {input.study:q} --folder {params.folder:q} --summary {output:q}"
        " 2>&1 | tee {log:q} >&2"


# This rule exists only for the tables of a requested target. To every other target they are plain
# files, so it never starts an optional study. And a study that fails leaves the last good table.
if OPTIONAL_TARGETS:

    rule publish_table:
        """Puts a finished table in its place."""
        input:
            lambda wildcards: f"{UNPUBLISHED}/{Path(wildcards.file).name}",
        output:
            "{file}",
        wildcard_constraints:
            file=one_of(COMING_TABLES),
        localrule: True
        shell:
            "cp {input:q} {output:q}"

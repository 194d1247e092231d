"""The main path: run a notebook per instance and algorithm, collect, analyse.

docs/workflow.md lists the targets. The other rules are in workflow/rules.
"""

import sys

from snakemake.utils import min_version

min_version("9.27")
sys.path[:0] = [workflow.basedir, f"{workflow.basedir}/src"]


include: "workflow/rules/common.smk"


rule all:
    """Every run, table and figure, and the executed notebooks."""
    input:
        # Named here so that a fresh clone, whose figures are already there, still recomputes.
        records=jobs.all_files(study),
        analyses=[file for notebook in MAIN_NOTEBOOKS for file in notebook.files],
        pages=[f"{study.notebooks}/README.md", f"{study.figures}/README.md", PAGES],
        comparison=[f"{OUT}/comparison.txt"] if study.report == "paper" else [],


rule analysis:
    """The tables, figures and analysis notebooks again, from stored runs: no search."""
    input:
        study=f"{OUT}/study.json",
        analyses=[file for notebook in REDRAWN_NOTEBOOKS for file in notebook.files],
        pages=[f"{study.notebooks}/README.md", f"{study.figures}/README.md", PAGES],


rule run:
    """One algorithm on one instance, in notebooks/run.ipynb: every TIN, every run."""
    input:
        notebook="notebooks/run.ipynb",
        instance=lambda w: study.problems[w.instance].file,
        code=lambda w: jobs.search_code(study.algorithms[w.algorithm]),
        tuning=lambda w: list(jobs.tuning_files(study, [w.algorithm]).values()),
        # Not `ancient`: Snakemake then overlooks this job's other inputs when it recompiles.
        compiled=f"{OUT}/compiled",
    output:
        notebook=f"{study.notebooks}/runs/{{instance}}-{{algorithm}}.ipynb",
        table=f"{OUT}/runs/{{instance}}-{{algorithm}}.csv",
        about=f"{OUT}/runs/{{instance}}-{{algorithm}}.json",
    log:
        text=f"{OUT}/logs/{{instance}}-{{algorithm}}.log",
        seconds=f"{OUT}/seconds/{{instance}}-{{algorithm}}.csv",
    params:
        values=lambda w: jobs.notebook_parameters(study, w.instance, w.algorithm),
    message:
        "Running {wildcards.algorithm} on {wildcards.instance}"
    priority: lambda wildcards: jobs.work(study, wildcards.instance)
    resources:
        runtime=lambda w: jobs.minutes(study, w.instance, [w.algorithm]),
        mem_mb=1000,
    shell:
        EXECUTE


rule collect:
    """Checks each job's records against the study, and joins them into one table."""
    input:
        study="{folder}/study.json",
        records=lambda w: jobs.record_files(studies[w.folder], w.kind == "timed"),
        tunings=lambda w: list(jobs.tuning_files(studies[w.folder], studies[w.folder].ranges).values()),
    output:
        table="{folder}/{kind,runs|timed}.csv",
        about="{folder}/{kind,runs|timed}.json",
    log:
        "{folder}/logs/collect-{kind}.log",
    resources:
        runtime=10,
        mem_mb=2000,
    shell:
        STEP + " collect {input.study:q} {wildcards.kind}" + TO_LOG


for notebook in NOTEBOOKS.values():

    rule:
        """An analysis notebook. Its parameters cell declares what it reads and writes."""
        name:
            f"notebook_{notebook.name}"
        input:
            notebook=notebook.source,
            study=f"{OUT}/study.json",
            data=notebook.inputs,
        output:
            notebook=notebook.executed,
            products=with_captions(notebook),
        log:
            text=f"{OUT}/logs/{notebook.name}.log",
        params:
            values=lambda _, own=notebook: notebooks.parameters(study, own, REDRAWN_NOTEBOOKS),
            stored_runs=notebook.stored_runs,
        message:
            "Running {input.notebook}"
        localrule: REDRAWING
        resources:
            runtime=20,
            mem_mb=2000,
        shell:
            REDRAW + EXECUTE


include: "workflow/rules/search.smk"
include: "workflow/rules/publish.smk"


if study.report == "paper":

    include: "workflow/rules/optional.smk"
    include: "workflow/rules/inference.smk"
    include: "workflow/rules/released.smk"


onstart:
    if workflow.local_exec and not workflow.remote_exec:
        server.start()
        start.drop_rate_limit(workflow.scheduler)


onsuccess:
    print(closing_words(), file=sys.stderr, end="")

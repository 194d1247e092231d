"""The main path: run a notebook for each instance and algorithm, collect the runs, analyse them.

docs/workflow.md lists the targets, and `snakemake --list-rules` describes every rule.
"""

import sys

from snakemake.utils import min_version

min_version("9.27")
sys.path[:0] = [workflow.basedir, f"{workflow.basedir}/src"]


# This reads the config and the requested targets, and defines what the rules below use:
#   study, jobs, NOTEBOOKS   the checked config, its searches, and its analysis notebooks
#   OUT, PAGES               the folder for records and logs; the index, gallery and web pages
#   PYTHON                   the command that starts a script
#   REDRAWING                whether the target is `analysis`
#   rerun_without, WRITE_RECEIPT   rerun a job unless today's config and code made its outputs
include: "workflow/rules/common.smk"


rule all:
    """Every run, table and figure, and the executed notebooks."""
    input:
        # Named here so that a fresh clone, whose figures are already there, still recomputes.
        records=jobs.all_files,
        analyses=[file for notebook in MAIN_NOTEBOOKS for file in notebook.files],
        schedules=jobs.schedule_files,
        pages=PAGES,
        comparison=[f"{OUT}/comparison.txt"] if study.report == "paper" else [],
    message:
        "Everything is made."


# When this is the target, `plan_notebooks` leaves the runs out of the notebooks' inputs.
rule analysis:
    """The tables, figures and analysis notebooks again, from stored runs: no search."""
    input:
        study=f"{OUT}/study.json",
        analyses=[file for notebook in LISTED_NOTEBOOKS for file in notebook.files],
        pages=PAGES,
    message:
        "Everything is redrawn."


rule run:
    """One algorithm on one instance, in notebooks/run.ipynb: every TIN, every run."""
    input:
        notebook=RUN_NOTEBOOK,
        download=lambda wildcards: job_of(wildcards).downloads,
        tuning=lambda wildcards: job_of(wildcards).tuning_files,
        compiled=ancient(f"{OUT}/compiled"),
        receipt=lambda wildcards: rerun_without(job_of(wildcards).receipt),
    output:
        notebook=f"{study.notebooks}/runs/{{instance}}-{{algorithm}}.ipynb",
        table=f"{OUT}/runs/{{instance}}-{{algorithm}}.csv",
        about=f"{OUT}/runs/{{instance}}-{{algorithm}}.json",
    log:
        text=f"{OUT}/logs/{{instance}}-{{algorithm}}.log",
        # A log, since the times differ on every call and their loss must not rerun the job.
        seconds=f"{OUT}/seconds/{{instance}}-{{algorithm}}.csv",
    params:
        parameters=lambda wildcards: job_of(wildcards).notebook_parameters,
        cache=lambda wildcards: job_of(wildcards).cache_arguments,
        receipt=lambda wildcards: job_of(wildcards).receipt.to_json(),
        title="{algorithm} on {instance}",
    message:
        "Running {wildcards.algorithm} on {wildcards.instance}"
    priority: lambda wildcards: job_of(wildcards).work  # the longest jobs start first
    resources:
        runtime=lambda wildcards: job_of(wildcards).minutes,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.execute_notebook"
        " --source {input.notebook:q} --parameters {params.parameters:q} --tuning {input.tuning:q}"
        " --executed {output.notebook:q} --expected {output.table:q} {output.about:q}"
        " --cache {params.cache:q} --title {params.title:q} --log {log.text:q}"
        " && {WRITE_RECEIPT} {params.receipt:q}"


rule collect:
    """Checks each job's record against the study, and joins the records into one."""
    input:
        study="{folder}/study.json",
        records=records_to_collect,
        tunings=tunings_to_collect,
        receipt=lambda wildcards: rerun_without(receipt_of_collecting(wildcards)),
    output:
        table="{folder}/{kind,runs|timed}.csv",
        about="{folder}/{kind,runs|timed}.json",
    log:
        "{folder}/logs/collect-{kind}.log",
    params:
        receipt=lambda wildcards: receipt_of_collecting(wildcards).to_json(),
    message:
        "Collecting {output.table}"
    resources:
        runtime=10,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.collect_runs"
        " --study {input.study:q} --kind {wildcards.kind} --output {output.table:q}"
        " 2>&1 | tee {log:q} >&2 && {WRITE_RECEIPT} {params.receipt:q}"


for notebook in NOTEBOOKS:

    rule:
        """An analysis notebook. Its parameters cell declares what it reads and writes."""
        name:
            f"notebook_{notebook.name}"
        input:
            notebook=notebook.source,
            study=f"{OUT}/study.json",
            data=notebook.inputs,
            receipt=rerun_notebook_without(notebook.receipt),
        output:
            notebook=notebook.executed,
            products=marked_for_report(notebook),
        log:
            f"{OUT}/logs/{notebook.name}.log",
        params:
            parameters=always(analysis_notebooks.parameters(study)),
            link_to=always(analysis_notebooks.executed_by_name(LISTED_NOTEBOOKS)),
            captions=always(analysis_notebooks.captions_by_file_name([notebook])),
            use_reference="--use-reference" if USES_REFERENCE else "",
            receipt=always(notebook.receipt.to_json()),
        message:
            "Running {input.notebook}"
        localrule: REDRAWING  # a job on a cluster would not know that the target is `analysis`
        resources:
            runtime=20,
            mem_mb=2000,
        shell:
            "{PYTHON} -m workflow.scripts.execute_notebook"
            " --source {input.notebook:q} --parameters {params.parameters:q} {params.use_reference}"
            " --executed {output.notebook:q} --expected {output.products:q}"
            " --link-to {params.link_to:q} --captions {params.captions:q} --log {log:q}"
            " && {WRITE_RECEIPT} {params.receipt:q}"


# What the runs need first, and the runs that have no notebook.
include: "workflow/rules/search.smk"
# The best schedules, the gallery, the web pages, and the comparison with the committed runs.
include: "workflow/rules/publish.smk"


if study.report == "paper":

    # Targets that run only on request.
    include: "workflow/rules/optional.smk"
    include: "workflow/rules/inference.smk"
    include: "workflow/rules/robustness.smk"
    include: "workflow/rules/diversity.smk"
    include: "workflow/rules/released.smk"


onstart:
    update_list_of_outputs()
    say_if_a_font_is_missing()
    checksums.start()
    job_cache.start_call(OUT, forced_jobs(workflow.dag_settings))


onerror:
    checksums.finish()


onsuccess:
    checksums.finish()
    print(closing_message(), file=sys.stderr)

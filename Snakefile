import json
import sys

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, f"{workflow.basedir}/src")

from fjsp.workflow import catalogue, plan, targets

study = plan.start(config, workflow.overwrite_configfiles, workflow.config_settings.config)
OUT, NOTEBOOKS, PYTHON = study.folder, study.notebooks, sys.executable
EXECUTE = (
    "{PYTHON:q} -m fjsp.workflow.execute {input.notebook:q} {output.notebook:q}"
    " {params.values:q} {log:q} >{log:q} 2>&1 || {{ cat {log:q} >&2; exit 1; }}"
)
STEP = "{PYTHON:q} -m fjsp.workflow.steps"
TO_LOG = " 2>&1 | tee {log:q} >&2"


wildcard_constraints:
    instance=plan.one_of(study.problems),
    algorithm=plan.one_of(study.algorithms),


rule all:
    input:
        # Named here so that a fresh clone, whose figures are already there, still recomputes.
        records=plan.record_files(study),
        runs=f"{OUT}/runs.csv",
        analyses=[f"{NOTEBOOKS}/{name}.ipynb" for name in catalogue.REPORTS[study.report]],
        files=catalogue.shown_files(study),


onsuccess:
    print(plan.closing_words(study), file=sys.stderr, end="")


include: "src/fjsp/workflow/rules/search.smk"
include: "src/fjsp/workflow/rules/analysis.smk"


if study.report == "paper":

    include: "src/fjsp/workflow/rules/paper.smk"

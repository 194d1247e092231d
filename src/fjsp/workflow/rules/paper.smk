# What only the paper's study has: the reference, and the targets that are run on request.


rule compare:
    input:
        runs=f"{OUT}/runs.csv",
        reference=plan.existing("data/reference/runs.csv"),
    output:
        f"{OUT}/comparison.txt",
    log:
        f"{OUT}/logs/compare.log",
    localrule: True
    shell:
        STEP + " compare {input.runs:q} {output:q}" + TO_LOG


rule followup:
    input:
        study=f"{OUT}/study.json",
        needs=lambda w: targets.followup_needs(study, config, w.experiment),
    output:
        f"{OUT}/followups/{{experiment}}.csv",
    params:
        plan=lambda w: targets.followup_plan(study, config, w.experiment),
    log:
        f"{OUT}/logs/{{experiment}}.log",
    threads: 64  # every core: the race is timed, so nothing may run beside it
    resources:
        runtime=90,
        mem_mb=4000,
    shell:
        "{PYTHON:q} -m fjsp.followups {wildcards.experiment} {input.study:q} {params.plan:q}"
        " {threads} {output:q}" + TO_LOG


for target, notebook in catalogue.TARGETS.items():

    rule:
        name:
            target
        input:
            data=catalogue.notebook_data(study, notebook),
            notebook=f"{NOTEBOOKS}/{notebook}.ipynb",


if study.published:

    rule update_reference:
        """Makes the fresh runs the reference."""
        input:
            table=f"{OUT}/runs.csv",
            about=f"{OUT}/runs.json",
        localrule: True
        shell:
            "cp {input:q} data/reference/ && rm -f {OUT:q}/comparison.txt"

    rule publish_brandimarte:
        """Copies the outcome of config/brandimarte.yaml among the committed files."""
        input:
            notebook="results/brandimarte/notebooks/executed/study.ipynb",
        localrule: True
        shell:
            "cp {input.notebook} notebooks/executed/brandimarte.ipynb && "
            "for file in summary.csv ranking.csv gap.csv gap.png gap.pdf; do "
            "cp results/brandimarte/figures/$file figures/brandimarte_$file; done"

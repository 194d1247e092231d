# The index of the executed notebooks, and the committed reference.


rule index:
    """Writes a page of links to the executed notebooks."""
    input:
        study=f"{OUT}/study.json",
    output:
        f"{study.notebooks}/README.md",
    log:
        f"{OUT}/logs/index.log",
    params:
        titles=lambda _: notebooks.titles(study, REDRAWN_NOTEBOOKS),
    localrule: True
    shell:
        STEP + " index {input.study:q} {params.titles:q}" + TO_LOG


rule compare:
    """Counts the fresh runs that equal the committed reference."""
    input:
        runs=f"{OUT}/runs.csv",
        reference=list(Path("data/reference").glob("runs.csv")),
    output:
        f"{OUT}/comparison.txt",
    log:
        f"{OUT}/logs/compare.log",
    localrule: True
    shell:
        STEP + " compare {input.runs:q} {output:q}" + TO_LOG


if study.published:

    rule update_reference:
        """Makes the fresh runs the reference."""
        input:
            table=f"{OUT}/runs.csv",
            about=f"{OUT}/runs.json",
        params:
            outdated=f"{OUT}/comparison.txt",
        localrule: True
        shell:
            "cp {input:q} data/reference/ && rm -f {params.outdated:q}"

    rule publish_brandimarte:
        """Copies the outcome of config/brandimarte.yaml among the committed files."""
        input:
            notebook="results/brandimarte/notebooks/executed/study.ipynb",
        localrule: True
        shell:
            "cp {input.notebook} notebooks/executed/brandimarte.ipynb && "
            "for file in summary.csv ranking.csv gap.csv gap.png gap.pdf; do "
            "cp results/brandimarte/figures/$file figures/brandimarte_$file; done"

# The pages that lead to the results, and the committed reference.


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


rule gallery:
    """Writes a page with each picture and table, its caption and its columns."""
    input:
        files=[file for notebook in AWAITED for file in notebook.outputs],
        glossary="workflow/glossary.yaml",
    output:
        f"{study.figures}/README.md",
    log:
        f"{OUT}/logs/gallery.log",
    params:
        captions=lambda _: notebooks.captions(REDRAWN_NOTEBOOKS),
    localrule: True
    shell:
        WARM + " workflow.scripts.gallery {output:q} {params.captions:q}" + TO_LOG


rule pages:
    """Writes the executed notebooks as linked web pages, with their code folded."""
    input:
        notebooks=[notebook.executed for notebook in AWAITED],
        runs=[] if REDRAWING else jobs.run_notebooks(study),
        index=f"{study.notebooks}/README.md",
        template="workflow/page.html.j2",
    output:
        PAGES,
    log:
        f"{OUT}/logs/pages.log",
    params:
        folders=[study.notebooks, f"{OUT}/html"],
    localrule: True
    shell:
        WARM + " workflow.scripts.pages {params.folders:q}" + TO_LOG


rule compare:
    """Counts the fresh runs that equal the committed reference."""
    input:
        runs=f"{OUT}/runs.csv",
        reference=list(Path().glob(study.reference)),
    output:
        f"{OUT}/comparison.txt",
    log:
        f"{OUT}/logs/compare.log",
    localrule: True
    shell:
        STEP + " compare {input.runs:q} {output:q} {input.reference:q}" + TO_LOG


if study.published:

    rule update_reference:
        """Makes the fresh runs the reference."""
        input:
            table=f"{OUT}/runs.csv",
            about=f"{OUT}/runs.json",
        params:
            seconds=f"{OUT}/seconds.csv",
            outdated=f"{OUT}/comparison.txt",
        localrule: True
        shell:
            "cp {input:q} {params.seconds:q} data/reference/ && rm -f {params.outdated:q}"

    rule publish_brandimarte:
        """Copies the outcome of config/brandimarte.yaml among the committed files."""
        input:
            notebook="results/brandimarte/notebooks/executed/study.ipynb",
        localrule: True
        shell:
            # Its links to the project go up four folders, and from here three.
            "sed -e 's#(../../../../#(../../../#g' -e 's#(README.md)#(../README.md)#' "
            "{input.notebook} >{notebooks.BRANDIMARTE} && "
            "for file in ranking.csv gap.csv gap.png gap.pdf; do "
            "cp results/brandimarte/figures/$file figures/beyond/brandimarte_$file; done"

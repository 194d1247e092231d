# From run records to tables, figures and verdicts: one rule per notebook.

for name in catalogue.notebooks(study):

    rule:
        name:
            f"notebook_{name}"
        input:
            notebook=f"notebooks/{name}.ipynb",
            study=f"{OUT}/study.json",
            data=catalogue.notebook_data(study, name),
            code=catalogue.analysis_code(),
        output:
            notebook=f"{NOTEBOOKS}/{name}.ipynb",
            products=catalogue.products(study, name),
        params:
            values=lambda _: catalogue.notebook_parameters(study),
            quoted=catalogue.quoted_results(name),
        log:
            f"{OUT}/logs/{name}.log",
        message:
            f"Running notebooks/{name}.ipynb"
        resources:
            runtime=20,
            mem_mb=2000,
        shell:
            EXECUTE


rule index:
    input:
        study=f"{OUT}/study.json",
    output:
        f"{NOTEBOOKS}/README.md",
    params:
        notebooks=catalogue.indexed(study),
    log:
        f"{OUT}/logs/index.log",
    localrule: True
    shell:
        STEP + " index {input.study:q} {params.notebooks:q}" + TO_LOG

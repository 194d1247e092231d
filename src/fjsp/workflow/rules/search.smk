# From instances to checked run records.


localrules:
    describe,
    download,


rule describe:
    """The checked config, for the steps and notebooks that need all of it."""
    output:
        f"{OUT}/study.json",
    params:
        study=lambda _: json.dumps(study.to_dict(), indent=1),
    shell:
        "printf '%s\\n' {params.study:q} >{output:q}"


rule download:
    output:
        f"{OUT}/instances/{{file}}",
    params:
        source=lambda w: targets.download_source(study, config, w.file),
    log:
        f"{OUT}/logs/download-{{file}}.log",
    shell:
        STEP + " download {params.source:q} {output:q}" + TO_LOG


rule compile:
    """Fills the kernel cache once, before the notebooks need it."""
    input:
        code=plan.code("solver/kernels/*.py"),
    output:
        touch(f"{OUT}/compiled"),
    log:
        f"{OUT}/logs/compile.log",
    priority: 10**15
    resources:
        runtime=10,
        mem_mb=1000,
    shell:
        "{PYTHON:q} -c 'import fjsp.solver.algorithms'" + TO_LOG


rule run:
    """One algorithm on one instance: every TIN, every run."""
    input:
        notebook="notebooks/run.ipynb",
        instance=lambda w: study.problems[w.instance].file,
        code=lambda w: plan.search_code(study.algorithms[w.algorithm]),
        # Not `ancient`: Snakemake then overlooks this job's other inputs when it recompiles.
        compiled=f"{OUT}/compiled",
    output:
        notebook=f"{NOTEBOOKS}/runs/{{instance}}-{{algorithm}}.ipynb",
        table=f"{OUT}/runs/{{instance}}-{{algorithm}}.csv",
        about=f"{OUT}/runs/{{instance}}-{{algorithm}}.json",
    params:
        values=lambda w: plan.run_parameters(study, w.instance, w.algorithm),
    log:
        f"{OUT}/logs/{{instance}}-{{algorithm}}.log",
    message:
        "Running {wildcards.algorithm} on {wildcards.instance}"
    priority: lambda wildcards: plan.work(study, wildcards.instance)
    resources:
        runtime=lambda w: plan.minutes(study, w.instance, w.algorithm),
        mem_mb=1000,
    shell:
        EXECUTE


rule collect:
    input:
        study=f"{OUT}/study.json",
        records=plan.record_files(study),
    output:
        table=f"{OUT}/runs.csv",
        about=f"{OUT}/runs.json",
    log:
        f"{OUT}/logs/collect.log",
    resources:
        runtime=5,
        mem_mb=1000,
    shell:
        STEP + " collect {input.study:q}" + TO_LOG

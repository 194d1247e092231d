# What the searches need, and the searches that run without a notebook.
# {folder} is the study's, or that of a study behind an optional target.


rule describe:
    """Writes the checked config, for the steps and notebooks that need all of it."""
    output:
        "{folder}/study.json",
    log:
        "{folder}/logs/describe.log",
    params:
        study=lambda w: jobs.description(studies[w.folder]),
    localrule: True
    shell:
        "printf '%s\\n' {params.study:q} >{output:q} 2>{log:q}"


rule download:
    """Fetches an instance, and checks its hash."""
    output:
        f"{OUT}/instances/{{file}}",
    log:
        f"{OUT}/logs/download-{{file}}.log",
    params:
        source=lambda w: studies.download(w.file),
    localrule: True
    shell:
        COLD_STEP + " download {params.source:q} {output:q}" + TO_LOG


rule compile:
    """Fills the kernel cache once, before the searches need it."""
    input:
        code=jobs.code("solver/kernels/*.py"),
    output:
        touch(f"{OUT}/compiled"),
    log:
        f"{OUT}/logs/compile.log",
    priority: 10**15
    resources:
        runtime=10,
        mem_mb=1000,
    shell:
        STEP + " compile_kernels" + TO_LOG


rule tune:
    """Finds one algorithm's settings, before its runs."""
    input:
        files=lambda w: jobs.TuningJob(studies[w.folder], w.name).inputs,
        compiled=f"{OUT}/compiled",
    output:
        "{folder}/tunings/{name}.json",
    log:
        "{folder}/logs/tuning-{name}.log",
    params:
        job=lambda w: jobs.TuningJob(studies[w.folder], w.name).arguments,
    message:
        "Tuning {wildcards.name}"
    priority: 10**14
    resources:
        runtime=lambda w: jobs.TuningJob(studies[w.folder], w.name).minutes,
        mem_mb=1000,
    shell:
        STEP + " tune {params.job:q} {output:q}" + TO_LOG


rule batch:
    """Some variants on one instance, in a study that has too many for a notebook each."""
    input:
        files=lambda w: jobs.batch(studies[w.folder], w.batch).inputs,
        compiled=f"{OUT}/compiled",
    output:
        table="{folder}/batches/{batch}.csv",
        about="{folder}/batches/{batch}.json",
    log:
        "{folder}/logs/batch-{batch}.log",
        "{folder}/seconds/{batch}.csv",
    params:
        jobs=lambda w: jobs.batch(studies[w.folder], w.batch).arguments,
    message:
        "Running batch {wildcards.batch} of {wildcards.folder}"
    resources:
        runtime=lambda w: jobs.batch(studies[w.folder], w.batch).minutes,
        mem_mb=1000,
    shell:
        STEP + " search {params.jobs:q} {output.table:q}" + TO_LOG


rule timed:
    """One algorithm on one instance by the clock, on cores that no other job uses."""
    input:
        files=lambda w: jobs.batch(studies[w.folder], w.batch, timed=True).inputs,
        compiled=f"{OUT}/compiled",
    output:
        table="{folder}/timed/{batch}.csv",
        about="{folder}/timed/{batch}.json",
    log:
        "{folder}/logs/timed-{batch}.log",
    params:
        jobs=lambda w: jobs.batch(studies[w.folder], w.batch, timed=True).arguments,
    message:
        "Timing {wildcards.batch}"
    threads: lambda w: jobs.batch(studies[w.folder], w.batch, timed=True).threads(workflow)
    resources:
        runtime=lambda w: jobs.batch(studies[w.folder], w.batch, timed=True).minutes,
        mem_mb=2000,
    shell:
        COLD_STEP + " search {params.jobs:q} {output.table:q}" + TO_LOG

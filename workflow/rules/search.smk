# What the runs need first, and the runs that have no notebook.

import json

from workflow.planning.code_files import KERNELS
from workflow.planning.cores import threads_to_reserve
from workflow.planning.search_jobs import TuningJob

# Other jobs wait for these two, so they outrank any run, whose priority is its work.
PRIORITY_OF_COMPILING = 10**15
PRIORITY_OF_TUNING = 10**14


def tuning_of(wildcards):
    return TuningJob(studies.study_in(wildcards.folder), wildcards.name)


def batch_of(wildcards):
    return studies.jobs_in(wildcards.folder).batches[wildcards.batch]


def timed_batch_of(wildcards):
    return studies.jobs_in(wildcards.folder).timed_batches[wildcards.batch]


def threads_of_timed_batch(wildcards):
    batch = timed_batch_of(wildcards)
    is_on_this_machine = workflow.local_exec and not workflow.remote_exec
    local_cores = workflow.cores if is_on_this_machine else None
    return threads_to_reserve(batch.specs[0], batch.study.workers, local_cores)


def study_as_json(wildcards):
    return json.dumps(studies.study_in(wildcards.folder).to_dict(), indent=1)


def rerun_if_config_differs(wildcards):
    file = Path(wildcards.folder, "study.json")
    if file.exists() and file.read_bytes() != f"{study_as_json(wildcards)}\n".encode():
        remake(f"{wildcards.folder}/study.json")
    return []


rule describe:
    """Writes the checked config, for the scripts and notebooks that need all of it."""
    input:
        rerun_if_config_differs,
    output:
        "{folder}/study.json",
    log:
        "{folder}/logs/describe.log",
    params:
        study=study_as_json,
    message:
        "Writing {output}"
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
        url=lambda wildcards: studies.problem_to_download(wildcards.file).url,
        sha256=lambda wildcards: studies.problem_to_download(wildcards.file).sha256,
    message:
        "Downloading {wildcards.file}"
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.download_instance"
        " --url {params.url:q} --sha256 {params.sha256} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule compile:
    """Fills Numba's cache once, so that the runs need not each compile the solver."""
    output:
        touch(f"{OUT}/compiled"),
    log:
        f"{OUT}/logs/compile.log",
    params:
        code_hash=content_hash(package_files(*KERNELS)),
    message:
        "Compiling the solver"
    priority: PRIORITY_OF_COMPILING
    resources:
        runtime=10,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.compile_kernels 2>&1 | tee {log:q} >&2"


rule tune:
    """Finds one algorithm's settings, before its runs."""
    input:
        downloads=lambda wildcards: tuning_of(wildcards).downloads,
        compiled=ancient(f"{OUT}/compiled"),
        receipt=lambda wildcards: rerun_without(tuning_of(wildcards).receipt),
    output:
        "{folder}/tunings/{name}.json",
    log:
        "{folder}/logs/tuning-{name}.log",
    params:
        tuning=lambda wildcards: tuning_of(wildcards).arguments,
        cache=lambda wildcards: tuning_of(wildcards).cache_arguments,
        receipt=lambda wildcards: tuning_of(wildcards).receipt.to_json(),
    message:
        "Tuning {wildcards.name}"
    priority: PRIORITY_OF_TUNING
    resources:
        runtime=lambda wildcards: tuning_of(wildcards).minutes,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.tune_algorithm"
        " --tuning {params.tuning:q} --cache {params.cache:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2 && {WRITE_RECEIPT} {params.receipt:q}"


rule batch:
    """Some algorithms on one instance, in a study that has too many for a notebook each."""
    input:
        download=lambda wildcards: batch_of(wildcards).downloads,
        tunings=lambda wildcards: batch_of(wildcards).tuning_files,
        compiled=ancient(f"{OUT}/compiled"),
        receipt=lambda wildcards: rerun_without(batch_of(wildcards).receipt),
    output:
        table="{folder}/batches/{batch}.csv",
        about="{folder}/batches/{batch}.json",
    log:
        text="{folder}/logs/batch-{batch}.log",
        seconds="{folder}/seconds/{batch}.csv",  # see the rule `run`
    params:
        batch=lambda wildcards: batch_of(wildcards).arguments,
        cache=lambda wildcards: batch_of(wildcards).cache_arguments,
        receipt=lambda wildcards: batch_of(wildcards).receipt.to_json(),
    message:
        "Running batch {wildcards.batch} of {wildcards.folder}"
    resources:
        runtime=lambda wildcards: batch_of(wildcards).minutes,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.run_batch --batch {params.batch:q} --cache {params.cache:q}"
        " --output {output.table:q} --seconds {log.seconds:q}"
        " 2>&1 | tee {log.text:q} >&2 && {WRITE_RECEIPT} {params.receipt:q}"


rule timed:
    """One algorithm on one instance by the clock, on cores that no other job uses."""
    input:
        download=lambda wildcards: timed_batch_of(wildcards).downloads,
        tuning=lambda wildcards: timed_batch_of(wildcards).tuning_files,
        compiled=ancient(f"{OUT}/compiled"),
        receipt=lambda wildcards: rerun_without(timed_batch_of(wildcards).receipt),
    output:
        table="{folder}/timed/{batch}.csv",
        about="{folder}/timed/{batch}.json",
    log:
        "{folder}/logs/timed-{batch}.log",
    params:
        batch=lambda wildcards: timed_batch_of(wildcards).arguments,
        cache=lambda wildcards: timed_batch_of(wildcards).cache_arguments,
        receipt=lambda wildcards: timed_batch_of(wildcards).receipt.to_json(),
    message:
        "Timing {wildcards.batch}"
    threads: threads_of_timed_batch
    resources:
        runtime=lambda wildcards: timed_batch_of(wildcards).minutes,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.run_batch"
        " --batch {params.batch:q} --cache {params.cache:q} --output {output.table:q}"
        " 2>&1 | tee {log:q} >&2 && {WRITE_RECEIPT} {params.receipt:q}"

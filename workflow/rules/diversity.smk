# The target `diversity`, which tests the paper's two conclusions on it. See docs/diversity.md.

import json

from workflow.planning import diversity_jobs

DIVERSITY_CODE = package_files(
    *SOLVER,
    "extensions/interventions.py",
    "replication/added_experiments/diversity_measures.py",
    "replication/added_experiments/diversity_treatments.py",
)


def treated_shops():
    return diversity_jobs.instance_files(diversity_jobs.design(study))


def parts_of_diversity_table(wildcards):
    if wildcards.table == "treated_runs":
        return expand(f"{OUT}/diversity/treated/{{shop}}.csv", shop=treated_shops())
    return expand(
        f"{OUT}/diversity/measured/{{reading}}-{{instance}}.csv",
        reading=diversity_jobs.design(study)["readings"],
        instance=["K2", "K3", "K4", "K5"],
    )


rule measure_diversity:
    """Repeats the paper's runs on one instance, and measures their diversity in four ways."""
    input:
        study=f"{OUT}/study.json",
        code=DIVERSITY_CODE,
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/diversity/measured/{{reading}}-{{instance}}.csv",
    log:
        f"{OUT}/logs/measure-diversity-{{reading}}-{{instance}}.log",
    params:
        code_hash=content_hash(DIVERSITY_CODE),
    priority: 1  # the longest jobs start first
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.measure_diversity --study {input.study:q}"
        " --reading {wildcards.reading:q} --instance {wildcards.instance} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule run_treatments:
    """Lowers and raises the diversity of the GA and of IWO, on one instance."""
    input:
        instance=lambda wildcards: treated_shops()[wildcards.shop],
        code=DIVERSITY_CODE,
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/diversity/treated/{{shop}}.csv",
    log:
        f"{OUT}/logs/treatments-{{shop}}.log",
    params:
        design=lambda wildcards: json.dumps(diversity_jobs.design(study)),
        code_hash=content_hash(DIVERSITY_CODE),
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.run_treatments"
        " --design {params.design:q} --instance {input.instance:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule join_diversity_table:
    """Joins the runs of either rule above into the table that is committed."""
    input:
        parts=parts_of_diversity_table,
    output:
        f"{UNPUBLISHED}/{{table}}.csv",
    wildcard_constraints:
        table=one_of(optional_targets.DIVERSITY_TABLES),
    log:
        f"{OUT}/logs/table-{{table}}.log",
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.inference.join_tables"
        " --parts {input.parts:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"

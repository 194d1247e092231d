# Targets and tables of earlier releases. A reader may skip this file.

import json

from fjsp import released
from workflow.planning import diversity_jobs

for old_name, todays_name in released.TARGETS.items():
    todays_rule = getattr(rules, todays_name)

    rule:
        """A released name of another target."""
        name:
            old_name
        input:
            todays_rule.output or todays_rule.input,


def requested_files_that_moved():
    """Return today's path of each figure or table that was asked for at the top of figures/."""
    todays_path_of = {}
    for notebook in NOTEBOOKS:
        for file in notebook.outputs:
            old_path = f"figures/{Path(file).name}"
            if old_path in TARGETS and old_path != file:
                todays_path_of[old_path] = file
    return todays_path_of


MOVED_FILES = requested_files_that_moved()
if MOVED_FILES and study.published:

    rule moved_file:
        """Copies a figure or table to its released path."""
        input:
            lambda wildcards: MOVED_FILES[wildcards.file],
        output:
            "{file}",
        wildcard_constraints:
            file=one_of(MOVED_FILES),
        localrule: True
        shell:
            "cp {input:q} {output:q}"


# Our first experiment on diversity runs only if a user's folder `followups` has its design.
INTERVENTION_FILES = [
    *package_files(*SOLVER, "*/interventions.py", "*/added_experiments/structure_tables.py"),
    in_project("workflow/scripts/run_interventions.py"),
]


def first_diversity_shops():
    return diversity_jobs.instance_files(diversity_jobs.released_design(study))


rule intervene:
    """Lowers and raises the diversity of some algorithms, on one instance."""
    input:
        winners=f"{UNPUBLISHED}/structures_winners.csv",
        instance=lambda wildcards: first_diversity_shops()[wildcards.shop],
        code=INTERVENTION_FILES,
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/interventions/{{shop}}.csv",
    log:
        f"{OUT}/logs/intervene-{{shop}}.log",
    params:
        design=lambda wildcards: json.dumps(diversity_jobs.released_design(study)),
        code_hash=content_hash(INTERVENTION_FILES),
    resources:
        runtime=60,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.run_interventions --design {params.design:q}"
        " --winners {input.winners:q} --instance {input.instance:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule join_interventions:
    """Joins the runs of the experiment on diversity into one table."""
    input:
        parts=lambda wildcards: expand(f"{OUT}/interventions/{{shop}}.csv", shop=first_diversity_shops()),
    output:
        f"{UNPUBLISHED}/diversity_runs.csv",
    log:
        f"{OUT}/logs/table-diversity_runs.log",
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.inference.join_tables"
        " --parts {input.parts:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"

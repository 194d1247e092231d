# The targets `text`, `open_settings` and `tuning_controls`, which test our own conclusions.

import json

from fjsp.errors import InputError
from fjsp.experiment.yaml_files import read_yaml
from workflow.planning.optional_studies import optional_config_file

UNTUNED_FOLDER = studies.folder_of("structures-untuned")  # it has the instances and the TINs


def open_settings_design():
    with exit_on_bad_input():
        file = optional_config_file(study, "open-settings")
        design = read_yaml(file)
        if set(design) != {"seed", "sets"}:
            raise InputError(f"{file}: its keys must be seed and sets")
    return design | {"space": inference.config["space"]}


def files_of_open_settings(wildcards):
    numbers = range(1, open_settings_design()["sets"] + 1)
    return [f"{OUT}/open-settings/{number}.csv" for number in numbers]


def judging_instances(wildcards):
    return [input_file(problem) for problem in studies.study_in(UNTUNED_FOLDER).problems.values()]


# As with `publish_table`, the rule exists only on request, so no other target starts these runs.
if TEXT_RECORD and "text" in TARGETS:

    rule store_text_runs:
        """Keeps the runs under the reading `text`, for `open_stored`."""
        input:
            table=f"{studies.folder_of('text')}/runs.csv",
            about=f"{studies.folder_of('text')}/runs.json",
        output:
            table=TEXT_RECORD[0],
            about=TEXT_RECORD[1],
        localrule: True
        shell:
            "cp {input.table:q} {output.table:q} && cp {input.about:q} {output.about:q}"


rule run_open_settings:
    """Runs S1 to S7 on K2 to K5, under one set of the settings that the text leaves open."""
    input:
        study=f"{OUT}/study.json",
        code=package_files(*SOLVER, "replication/inference/space.py", "replication/open_settings.py"),
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/open-settings/{{number,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/open-settings-{{number}}.log",
    params:
        design=lambda wildcards: json.dumps(open_settings_design()),
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.run_open_settings --study {input.study:q}"
        " --design {params.design:q} --number {wildcards.number} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule join_open_settings:
    """Joins the sets of open settings into the table that is committed."""
    input:
        parts=files_of_open_settings,
    output:
        f"{UNPUBLISHED}/open_settings.csv",
    log:
        f"{OUT}/logs/table-open_settings.log",
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.inference.join_tables"
        " --parts {input.parts:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule run_tuning_controls:
    """Runs an S6 made of tuned parts, and a GA with only a larger population."""
    input:
        study=f"{UNTUNED_FOLDER}/study.json",
        instances=judging_instances,
        winners=optional_targets.stored_table(study, "structures_winners", COMING_TABLES),
        code=package_files(*SOLVER, "replication/added_experiments/tuning_controls.py"),
        compiled=f"{OUT}/compiled",
    output:
        f"{UNPUBLISHED}/tuning_controls.csv",
    log:
        f"{OUT}/logs/table-tuning_controls.log",
    resources:
        runtime=60,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.run_tuning_controls"
        " --study {input.study:q} --winners {input.winners:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"

# The search for the inferred reading. docs/inference.md has the method.
#
# The target `calibrate` simulates readings, wave by wave. It and `sensitivity` then fit the paper
# with an emulator of those simulations. The target `held_out` tests their choice by real runs.

import json

from fjsp.experiment.paths import STORED_RUNS
from workflow.planning.code_files import ANALYSIS, SOLVER
from workflow.planning.inference_jobs import EMULATOR_CODE, SIMULATION_CODE, InferenceJobs
from workflow.planning.search_jobs import input_file

inference = InferenceJobs(study)

SIMULATIONS = optional_targets.stored_table(study, "simulations", COMING_TABLES)
CHOICES = optional_targets.stored_table(study, "fit_choices", COMING_TABLES)
LITERAL_RUNS = [in_project(STORED_RUNS["literal"]), in_project("data/inference/repeats.csv")]
SOLVER_FILES = package_files(*SOLVER)
SIMULATION_FILES = package_files(*SOLVER, *SIMULATION_CODE)
SCORING_FILES = [*package_files(*ANALYSIS), in_project("data/claims.yaml")]


def fit_that_is_run(wildcards):
    """Return the name of the fit whose chosen reading makes a table of real runs."""
    return f"without-{wildcards.instance}" if wildcards.table == "held_out" else "paper"


rule design:
    """Chooses a wave's sets of settings: evenly, then among those that fit, then a few of the best."""
    input:
        earlier=lambda wildcards: inference.simulation_files(last_wave=int(wildcards.wave) - 1),
        code=lambda wildcards: inference.design_code(int(wildcards.wave)),
    output:
        f"{OUT}/simulations/design-{{wave,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/design-{{wave}}.log",
    params:
        wave=lambda wildcards: inference.wave_arguments(int(wildcards.wave)),
    resources:
        runtime=30,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.design_wave"
        " --wave {params.wave:q} --earlier {input.earlier:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule simulate:
    """Runs S1 to S7 under some of a wave's sets of settings."""
    input:
        design=f"{OUT}/simulations/design-{{wave}}.csv",
        instances=lambda wildcards: list(inference.instance_files.values()),
        code=SIMULATION_FILES,
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/simulations/{{wave,[0-9]+}}-{{part,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/simulate-{{wave}}-{{part}}.log",
    params:
        instances=lambda wildcards: json.dumps(inference.instance_files),
        seed=lambda wildcards: inference.config["seed"],
        code_hash=content_hash(SIMULATION_FILES),
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.simulate_readings"
        " --design {input.design:q} --part {wildcards.part} --instances {params.instances:q}"
        " --seed {params.seed} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


# The committed simulations are no input of this rule, since `calibrate` makes them anew.
rule stored_waves:
    """Takes the first waves from the committed simulations."""
    output:
        f"{OUT}/simulations/stored.csv",
    log:
        f"{OUT}/logs/stored-waves.log",
    params:
        last_wave=lambda wildcards: inference.config["stored_waves"],
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.inference.take_stored_waves"
        " --last-wave {params.last_wave} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule join:
    """Joins the files of several jobs into a table that is committed."""
    input:
        parts=lambda wildcards: inference.parts_of(wildcards.table),
    output:
        f"{UNPUBLISHED}/{{table,simulations|fit_choices|held_out|more_seeds}}.csv",
    log:
        f"{OUT}/logs/table-{{table}}.log",
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.inference.join_tables"
        " --parts {input.parts:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule emulate:
    """Learns from the stored simulations what the solver gives under any settings."""
    input:
        simulations=SIMULATIONS,
        code=package_files(*EMULATOR_CODE),
    output:
        f"{OUT}/fits/emulator-{{kind}}.pickle",
    log:
        f"{OUT}/logs/emulator-{{kind}}.log",
    params:
        last_wave=lambda wildcards: inference.last_wave_of_emulator(wildcards.kind),
        covers=lambda wildcards: json.dumps(inference.emulator_arguments),
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.train_emulator"
        " --simulations {input.simulations:q} --last-wave {params.last_wave}"
        " --covers {params.covers:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule emulator:
    """Both emulators: of all simulations, and of those that are no trials."""
    input:
        f"{OUT}/fits/emulator-all.pickle",
        f"{OUT}/fits/emulator-no-trials.pickle",
    localrule: True


rule fit:
    """Samples the settings that fit one paper: the real one, a part of it, or a made-up one."""
    input:
        emulator=lambda wildcards: inference.emulator_file(wildcards.fit),
        runs=lambda wildcards: LITERAL_RUNS if wildcards.fit.startswith("literal") else [],
        code=SCORING_FILES,
    output:
        f"{OUT}/fits/readings/{{fit}}.csv",
    log:
        f"{OUT}/logs/fit-{{fit}}.log",
    params:
        seed=lambda wildcards: inference.config["seed"],
        particles=lambda wildcards: inference.config["particles"],
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.fit_readings"
        " --fit {wildcards.fit:q} --emulator {input.emulator:q}"
        " --seed {params.seed} --particles {params.particles} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule choose:
    """Chooses the settings for the paper, or for the paper without one instance."""
    input:
        emulator=lambda wildcards: inference.emulator_file(wildcards.fit),
        simulations=SIMULATIONS,
        code=SCORING_FILES,
    output:
        f"{OUT}/fits/chosen/{{fit}}.csv",
    log:
        f"{OUT}/logs/choose-{{fit}}.log",
    params:
        trials_after=lambda wildcards: inference.last_wave_before_trials,
        seed=lambda wildcards: inference.config["seed"],
        particles=lambda wildcards: inference.config["particles"],
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.choose_reading"
        " --fit {wildcards.fit:q} --emulator {input.emulator:q}"
        " --simulations {input.simulations:q} --trials-after {params.trials_after}"
        " --seed {params.seed} --particles {params.particles} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule hold_out:
    """Runs S1 to S7 on one instance, under the settings chosen without it, or those for all."""
    input:
        choices=CHOICES,
        instance=lambda wildcards: input_file(study.problems[wildcards.instance]),
        code=SOLVER_FILES,
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/{{table,held_out|more_seeds}}/{{seed,[0-9]+}}-{{instance}}.csv",
    log:
        f"{OUT}/logs/{{table}}-{{seed}}-{{instance}}.log",
    params:
        fit=fit_that_is_run,
        tins=lambda wildcards: study.problems[wildcards.instance].tins,
        runs=study.runs,
        code_hash=content_hash(SOLVER_FILES),
    resources:
        runtime=60,
        mem_mb=1000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.run_chosen_reading"
        " --choices {input.choices:q} --fit {params.fit:q}"
        " --instance {wildcards.instance:q} --instance-file {input.instance:q}"
        " --tins {params.tins} --runs {params.runs} --seed {wildcards.seed} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule fit_table:
    """Makes one of the committed tables from the fits."""
    input:
        emulator=inference.emulator_file("paper"),
        fits=lambda wildcards: inference.fits_behind(wildcards.table),
        runs=lambda wildcards: LITERAL_RUNS if wildcards.table == "fit_accuracy" else [],
        code=SCORING_FILES,
    output:
        f"{UNPUBLISHED}/{{table}}.csv",
    log:
        f"{OUT}/logs/table-{{table}}.log",
    wildcard_constraints:
        table=one_of(optional_targets.FIT_TABLES),
    params:
        seed=lambda wildcards: inference.config["seed"],
        judged=lambda wildcards: inference.config["judged"],
    resources:
        runtime=30,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.inference.summarise_fits"
        " --emulator {input.emulator:q} --fits {input.fits:q}"
        " --seed {params.seed} --judged {params.judged} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"

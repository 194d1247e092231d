# The target `calibrate` simulates, wave by wave. It and `sensitivity` then score the stored
# simulations, and `held_out` tests their choice by real runs. docs/inference.md has the method.

import json

from fjsp.experiment.paths import STORED, own_or_committed
from workflow.scripts.waves import MODEL, Waves

INFER = "{PYTHON:q} -m workflow.scripts.inference"
waves = Waves(study)
FITS = f"{OUT}/fits"
LITERAL = [STORED["literal"], "data/inference/repeats.csv"]
SIMULATIONS = own_or_committed(study.figures, "simulations.csv", REQUESTED_TABLES)
CHOICES = own_or_committed(study.figures, "fit_choices.csv", REQUESTED_TABLES)
SCORING = [*jobs.code("replication/**/*.py analysis/*.py"), "data/claims.yaml"]


rule design:
    """Chooses a wave's readings: evenly, then among those that fit, then a few of the best."""
    input:
        earlier=lambda w: waves.simulated(int(w.wave) - 1),
        code=lambda w: waves.design_code(int(w.wave)),
    output:
        f"{OUT}/simulations/design-{{wave,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/design-{{wave}}.log",
    params:
        plan=lambda w: waves.design_plan(int(w.wave)),
    resources:
        runtime=30,
        mem_mb=2000,
    shell:
        INFER + " design {params.plan:q} {output:q} {input.earlier:q}" + TO_LOG


rule simulate:
    """Runs S1 to S7 under some of a wave's readings."""
    input:
        design=f"{OUT}/simulations/design-{{wave}}.csv",
        instances=lambda _: list(waves.files().values()),
        code=[*jobs.search_code("S1"), *jobs.code("replication/inference/simulation.py")],
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/simulations/{{wave,[0-9]+}}-{{part,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/simulate-{{wave}}-{{part}}.log",
    params:
        plan=lambda w: waves.part_plan(int(w.wave), int(w.part)),
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        INFER + " simulate {params.plan:q} {output:q} {input.design:q}" + TO_LOG


rule stored_waves:
    """Takes the first waves from the committed simulations. That file is no input, as it is made anew."""
    output:
        f"{OUT}/simulations/stored.csv",
    log:
        f"{OUT}/logs/stored-waves.log",
    params:
        plan=lambda _: json.dumps({"waves": waves.plan["stored_waves"]}),
    localrule: True
    shell:
        INFER + " stored_waves {params.plan:q} {output:q}" + TO_LOG


rule join:
    """Joins the files of several jobs into a table that is committed."""
    input:
        lambda w: waves.parts(w.table),
    output:
        f"{OUT}/followups/{{table,simulations|fit_choices|held_out|more_seeds}}.csv",
    log:
        f"{OUT}/logs/table-{{table}}.log",
    localrule: True
    shell:
        INFER + " join {{}} {output:q} {input:q}" + TO_LOG


rule emulate:
    """Learns from the stored simulations what the solver gives under any reading."""
    input:
        table=SIMULATIONS,
        code=jobs.code(MODEL),
    output:
        f"{FITS}/emulator-{{kind}}.pickle",
    log:
        f"{OUT}/logs/emulator-{{kind}}.log",
    params:
        plan=lambda w: waves.emulator_plan(w.kind),
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        INFER + " emulate {params.plan:q} {output:q} {input.table:q}" + TO_LOG


rule emulator:
    """Both emulators: of all simulations, and of those that are no trials."""
    input:
        [waves.emulator("paper"), waves.emulator("without")],
    localrule: True


rule fit:
    """Samples the readings that fit one paper: the real one, a part of it, or a made-up one."""
    input:
        emulator=lambda w: waves.emulator(w.name),
        literal=lambda w: LITERAL if w.name.startswith("literal") else [],
        code=SCORING,
    output:
        f"{FITS}/readings/{{name}}.csv",
    log:
        f"{OUT}/logs/fit-{{name}}.log",
    params:
        plan=lambda _: waves.fit_plan("particles"),
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        INFER + " fit {params.plan:q} {output:q} {input.emulator:q}" + TO_LOG


rule choose:
    """Chooses one reading for the paper, or for the paper without one instance."""
    input:
        emulator=lambda w: waves.emulator(w.name),
        table=SIMULATIONS,
        code=SCORING,
    output:
        f"{FITS}/chosen/{{name}}.csv",
    log:
        f"{OUT}/logs/choose-{{name}}.log",
    params:
        plan=lambda _: waves.fit_plan("particles", "waves"),
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        INFER + " choose {params.plan:q} {output:q} {input.emulator:q} {input.table:q}" + TO_LOG


rule hold_out:
    """Runs S1 to S7 on one instance, under the reading chosen without it, or the one chosen for all."""
    input:
        choices=CHOICES,
        instance=lambda w: study.problems[w.instance].file,
        code=jobs.search_code("S1"),
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/{{table,held_out|more_seeds}}/{{seed,[0-9]+}}-{{instance}}.csv",
    log:
        f"{OUT}/logs/{{table}}-{{seed}}-{{instance}}.log",
    params:
        plan=lambda w: waves.real_runs_plan(w.table, w.instance, int(w.seed)),
    resources:
        runtime=60,
        mem_mb=1000,
    shell:
        INFER + " hold_out {params.plan:q} {output:q} {input.choices:q} {input.instance:q}" + TO_LOG


rule fit_table:
    """Makes one of the committed tables from the fits."""
    input:
        emulator=waves.emulator("paper"),
        files=lambda w: (
            LITERAL
            if w.table == "fit_accuracy"
            else [
                f"{FITS}/readings/{name}.csv"
                for name in waves.real() + (waves.made_up() if w.table == "fit_recovery" else [])
            ]
        ),
        code=SCORING,
    output:
        f"{OUT}/followups/{{table}}.csv",
    log:
        f"{OUT}/logs/table-{{table}}.log",
    wildcard_constraints:
        table=jobs.one_of(optional.FITS),
    params:
        plan=lambda _: waves.fit_plan("judged"),
    resources:
        runtime=30,
        mem_mb=2000,
    shell:
        INFER + " table {params.plan:q} {output:q} {input.emulator:q} {input.files:q}" + TO_LOG

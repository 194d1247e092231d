# The target `calibrate` simulates, wave by wave. It and `sensitivity` then score the stored
# simulations. docs/inference.md has the method.

from workflow.scripts.waves import MODEL, Waves

INFER = "{PYTHON:q} -m workflow.scripts.inference"
waves = Waves(study)
FITS = f"{OUT}/fits"
LITERAL = ["data/reference/runs.csv", "figures/repeats.csv"]
SCORING = [*jobs.code("inference/*.py analysis/*.py"), "data/claims.yaml"]


rule design:
    """Chooses a wave's readings: evenly at first, then among those that fit the earlier waves."""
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
        code=[*jobs.search_code("S1"), *jobs.code("inference/simulation.py")],
        compiled=f"{OUT}/compiled",
    output:
        f"{OUT}/simulations/{{wave,[0-9]+}}-{{part,[0-9]+}}.csv",
    log:
        f"{OUT}/logs/simulate-{{wave}}-{{part}}.log",
    params:
        plan=lambda w: waves.part_plan(int(w.part)),
    resources:
        runtime=30,
        mem_mb=1000,
    shell:
        INFER + " simulate {params.plan:q} {output:q} {input.design:q}" + TO_LOG


rule simulations:
    """Joins the waves into the table that is committed."""
    input:
        lambda _: waves.simulated(),
    output:
        f"{OUT}/followups/simulations.csv",
    log:
        f"{OUT}/logs/simulations.log",
    localrule: True
    shell:
        INFER + " join {{}} {output:q} {input:q}" + TO_LOG


rule emulator:
    """Learns from the stored simulations what the solver gives under any reading."""
    input:
        table=notebooks.table_file(study, "simulations", REQUESTED),
        code=jobs.code(MODEL),
    output:
        f"{FITS}/emulator.pickle",
    log:
        f"{OUT}/logs/emulator.log",
    params:
        plan=lambda _: waves.emulator_plan(),
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        INFER + " emulate {params.plan:q} {output:q} {input.table:q}" + TO_LOG


rule fit:
    """Samples the readings that fit one paper: the real one, a part of it, or a made-up one."""
    input:
        emulator=f"{FITS}/emulator.pickle",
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
        INFER + " fit {params.plan:q} {output:q} {input.emulator:q} {input.literal:q}" + TO_LOG


rule fit_table:
    """Makes one of the committed tables from the fits."""
    input:
        emulator=f"{FITS}/emulator.pickle",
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

# The simulations of the target `calibrate`, wave by wave. docs/inference.md has the method.

INFER = "{PYTHON:q} -m workflow.scripts.inference"
waves = optional.Waves(study)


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

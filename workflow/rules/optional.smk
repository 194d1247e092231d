# The targets that run on request. Each runs studies of config/optional, reduces their runs to
# tables, puts these in their place, and executes the notebooks that read them.

for target in optional.TARGETS:

    rule:
        """An optional target: its studies in config/optional, their tables, and the notebooks."""
        name:
            target
        input:
            tables=[f"{OUT}/followups/{table}.csv" for table in optional.tables(study, target)],
            in_place=optional.table_files(study, [target]),
            notebooks=[
                file
                for reader in NOTEBOOKS.values()
                if set(optional.table_files(study, [target])) & set(reader.inputs)
                for file in reader.files
            ],
            schedules=[f"{OUT}/schedules.txt"] if target == "best_known" else [],


rule table:
    """Reduces the runs of optional studies to the table that is committed."""
    input:
        runs=lambda w: (
            studies.records(w.table)
            if w.table in optional.STUDIES
            else studies.judged(w.table, REQUESTED_TABLES)
        ),
        code=[*jobs.code("analysis/*.py replication/*.py"), "workflow/scripts/tables.py", "data/claims.yaml"],
    output:
        f"{OUT}/followups/{{table}}.csv",
    wildcard_constraints:
        table=jobs.one_of([*optional.STUDIES, *optional.RULE_TESTS, "chance"]),
    log:
        f"{OUT}/logs/table-{{table}}.log",
    resources:
        runtime=30,
        mem_mb=4000,
    shell:
        "{PYTHON:q} -m workflow.scripts.tables {wildcards.table} {output:q} {input.runs:q}" + TO_LOG


rule schedules:
    """Writes the best schedule of each instance of the target `best_known`, and checks it."""
    input:
        study=f"{studies.folder('best-known')}/study.json",
        runs=studies.records("best_known_runs"),
    output:
        f"{OUT}/schedules.txt",
    log:
        f"{OUT}/logs/schedules.log",
    params:
        folder="data/schedules" if study.published else f"{OUT}/schedules",
    localrule: True
    shell:
        "{{ {PYTHON:q} -m workflow.scripts.schedules {input.study:q} {params.folder:q} >{output:q}; }}" + TO_LOG


# To every other target these tables are plain files. So they never start the optional studies,
# and a study that fails leaves the last good table in place.
if REQUESTED:

    rule publish_table:
        """Puts a finished table in its place."""
        input:
            lambda w: f"{OUT}/followups/{Path(w.file).name}",
        output:
            "{file}",
        wildcard_constraints:
            file=jobs.one_of(REQUESTED_TABLES),
        localrule: True
        shell:
            "cp {input:q} {output:q}"

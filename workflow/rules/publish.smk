# The best schedules, the pages that lead to the results, and the targets that replace committed files.

# The gallery and the web pages wait for these notebooks. For the default target, the committed
# copies of the optional notebooks will do as they are.
AWAITED_NOTEBOOKS = LISTED_NOTEBOOKS if REDRAWING or OPTIONAL_TARGETS else MAIN_NOTEBOOKS
REFERENCE = in_project(study.reference)


rule best_schedules:
    """Writes the best schedule of each instance, as a table and as a Gantt chart."""
    input:
        study=f"{OUT}/study.json",
        runs=jobs.collected_files,
        code=package_files("gantt.py"),
    output:
        jobs.schedule_files,
    log:
        f"{OUT}/logs/best-schedules.log",
    params:
        folder=f"{OUT}/schedules",
    message:
        "Writing the best schedules"
    resources:
        runtime=20,
        mem_mb=2000,
    shell:
        "{PYTHON} -m workflow.scripts.write_best_schedules"
        " --study {input.study:q} --folder {params.folder:q}"
        " 2>&1 | tee {log:q} >&2"


rule index:
    """Writes a page of links to the executed notebooks."""
    input:
        study=f"{OUT}/study.json",
    output:
        INDEX,
    log:
        f"{OUT}/logs/index.log",
    params:
        titles=lambda wildcards: analysis_notebooks.titles_by_path(LISTED_NOTEBOOKS),
    message:
        "Writing {output}"
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.write_index"
        " --study {input.study:q} --titles {params.titles:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule gallery:
    """Writes a page with each picture and table, and one that explains their columns."""
    input:
        files=[file for notebook in AWAITED_NOTEBOOKS for file in notebook.outputs],
        glossary=in_project("workflow/glossary.yaml"),
        study=f"{OUT}/study.json",
    output:
        gallery=GALLERY,
        columns=f"{study.figures}/columns.md",
    log:
        f"{OUT}/logs/gallery.log",
    params:
        captions=lambda wildcards: analysis_notebooks.captions_by_file_name(LISTED_NOTEBOOKS),
        sections=lambda wildcards: analysis_notebooks.sections_by_stem(LISTED_NOTEBOOKS),
        runs=lambda wildcards: analysis_notebooks.runs_by_file_name(LISTED_NOTEBOOKS),
    message:
        "Writing {output.gallery}"
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.write_gallery --study {input.study:q} --runs {params.runs:q}"
        " --captions {params.captions:q} --sections {params.sections:q}"
        " --output {output.gallery:q}"
        " 2>&1 | tee {log:q} >&2"


rule pages:
    """Writes the executed notebooks as web pages, in a folder that holds all they link to."""
    input:
        notebooks=[notebook.executed for notebook in AWAITED_NOTEBOOKS],
        runs=[] if REDRAWING else jobs.run_notebooks,
        readme=INDEX,
        gallery=GALLERY,
        manual=[in_project(page.relative_to(PROJECT)) for page in sorted(PROJECT.glob("docs/*.md"))],
        template=in_project("workflow/page.html.j2"),
    output:
        FIRST_WEB_PAGE,
    log:
        f"{OUT}/logs/pages.log",
    params:
        answer=MAIN_NOTEBOOKS[0].executed,  # the report, or a study's own analysis
        own="." if study.published else OUT,
    message:
        "Writing the web pages"
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.write_pages"
        " --index {input.readme:q} --answer {params.answer:q} --own {params.own:q}"
        " --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule compare:
    """Counts the runs that equal the committed reference, with the reused ones apart."""
    input:
        study=f"{OUT}/study.json",
        runs=f"{OUT}/runs.csv",
        reference=[REFERENCE] if Path(REFERENCE).exists() else [],
    output:
        f"{OUT}/comparison.txt",
    log:
        f"{OUT}/logs/compare.log",
    message:
        "Comparing the fresh runs with the reference"
    localrule: True
    shell:
        "{PYTHON} -m workflow.scripts.compare_with_reference --study {input.study:q} --output {output:q}"
        " 2>&1 | tee {log:q} >&2"


# These targets replace committed files that other rules read. If those were declared as outputs,
# Snakemake would remake them unasked, and delete them if a job failed.
if study.published:

    rule update_reference:
        """Makes the fresh runs the reference."""
        input:
            table=f"{OUT}/runs.csv",
            about=f"{OUT}/runs.json",
        params:
            seconds=f"{OUT}/seconds.csv",
            outdated=f"{OUT}/comparison.txt",
        localrule: True
        shell:
            "cp {input:q} {params.seconds:q} data/reference/ && rm -f {params.outdated:q}"

    rule update_readme:
        """Puts the report's table of conclusions into the README."""
        params:
            # As an input, it would start the runs in a fresh clone.
            answer="figures/report/verdict.md",
        localrule: True
        shell:
            "{PYTHON} -m workflow.scripts.update_readme --answer {params.answer} --readme README.md"

    [BRANDIMARTE] = [notebook for notebook in NOTEBOOKS if notebook.name == "brandimarte"]

    rule publish_brandimarte:
        """Stores the runs of config/brandimarte.yaml, and executes their notebook."""
        input:
            BRANDIMARTE.files,
        localrule: True

    if "publish_brandimarte" in TARGETS:

        rule store_brandimarte_runs:
            """Reduces the runs of config/brandimarte.yaml to the table that is committed."""
            input:
                "results/brandimarte/runs.csv",
            output:
                "data/beyond/brandimarte_runs.csv",
            localrule: True
            shell:
                "{PYTHON} -m workflow.scripts.reduce_runs --runs {input:q} --output {output:q}"

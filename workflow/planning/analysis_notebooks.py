"""The jobs that execute a study's analysis notebooks, with the files that each reads and writes.

A notebook's *key* is its place under notebooks/ without the suffix, such as "study/tuned". To
*redraw* is to execute the notebooks on stored runs, as the target `analysis` does.
"""

import hashlib
import json
import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from glob import glob
from pathlib import Path

from fjsp import released
from fjsp.errors import InputError
from fjsp.experiment.paths import FIGURES, find_output, output_path
from fjsp.experiment.study import Study
from fjsp.files import write_whole
from fjsp.locations import PROJECT, project_file, short_path
from workflow.planning import notebook_sources
from workflow.planning.code_files import ANALYSIS, content_hash, in_project, package_files
from workflow.planning.notebook_declaration import RUNS, Declaration, read_declaration
from workflow.planning.search_jobs import SearchJobs
from workflow.receipts import Receipt, fingerprint

Captions = dict[str, str | None]  # by file. It is None for the PDF and CSV that go with a PNG.


@dataclass(frozen=True)
class Notebook:
    """The job that executes one analysis notebook."""

    key: str
    title: str
    source: str
    executed: str
    inputs: list[str]
    outputs: Captions
    sections: dict[str, str]  # the heading under which it writes each output, by the output's stem
    receipt: Receipt  # its fingerprint changes with the code, the config or the runs
    is_optional: bool  # whether it shows what an optional target found

    @property
    def name(self) -> str:
        return Path(self.key).name

    @property
    def files(self) -> list[str]:
        """All that the job writes."""
        return [self.executed, *self.outputs]


def plan_notebooks(study: Study, redrawing: bool, coming_tables: Iterable[str]) -> list[Notebook]:
    """Return the job of each analysis notebook of a study.

    `redrawing` is true for the target `analysis`, which must start no search. `coming_tables` are
    the files that the requested optional targets will write.
    """
    sources = notebook_sources.notebook_sources(study)
    declarations = {key: read_declaration(source) for key, source in sources.items()}
    if "report" in declarations and released.VERDICTS_TABLE in declarations["report"].outputs:
        del sources["appendix"]  # a copy of a released report has what is now the appendix
    outputs = {key: _output_files(study, declarations[key]) for key in sources}
    _refuse_shared_outputs(sources, outputs)
    planned_files = set(coming_tables).union(*outputs.values())
    jobs = SearchJobs(study)
    if redrawing:
        # If the runs were inputs, Snakemake might find them outdated and make them again.
        runs_files = []
        runs_hash = content_hash(_stored_runs(study))
    else:
        runs_files = jobs.collected_files
        receipts = [jobs.receipt_of_collecting(timed) for timed in (False, True)]
        runs_hash = fingerprint([receipt.fingerprint for receipt in receipts])

    notebooks = []
    for key, source in sources.items():
        name = Path(key).name
        declaration = declarations[key]
        code = package_files(*ANALYSIS)
        inputs = code + _input_files(study, source, declaration, planned_files)
        parts = [content_hash([str(source), *code]), study.to_dict()]
        if RUNS in declaration.inputs:
            inputs += runs_files
            parts.append(runs_hash)
        executed = f"{study.notebooks}/{key if study.published else name}.ipynb"
        receipt_file = f"{study.folder}/receipts/notebook-{name}"
        notebook = Notebook(
            key=key,
            title=declaration.title,
            source=str(source),
            executed=executed,
            inputs=inputs,
            outputs=outputs[key],
            sections={Path(file).stem: heading for file, heading in declaration.sections.items()},
            receipt=Receipt(receipt_file, fingerprint(parts), executed, records=[]),
            is_optional=study.report == "paper" and key in notebook_sources.OF_OPTIONAL_TARGETS,
        )
        notebooks.append(notebook)
    return notebooks


def _output_files(study: Study, declaration: Declaration) -> Captions:
    """Return the caption of each file that a notebook writes, by its path."""
    captions: Captions = {}
    for name, caption in declaration.outputs.items():
        if Path(name).suffix:
            captions[name] = caption
        else:  # the three files of `Output.figure`
            captions |= {f"{name}.png": caption, f"{name}.pdf": None, f"{name}.csv": None}
    return {output_path(study.figures, file): caption for file, caption in captions.items()}


def _refuse_shared_outputs(sources: Mapping[str, Path], outputs: Mapping[str, Captions]) -> None:
    """Raise an InputError if two notebooks declare the same output. Both mappings are by key."""
    writer_of: dict[str, Path] = {}
    for key, source in sources.items():
        for file in outputs[key]:
            if file in writer_of:
                raise InputError(
                    f"{source}: its output {file} is also one of {writer_of[file]}. If it is a "
                    "copy to try things in, delete `outputs` from its parameters cell, or move it "
                    "to a new subfolder of notebooks/. Otherwise give its outputs other names"
                )
            writer_of[file] = source


def _input_files(
    study: Study, source: Path, declaration: Declaration, planned_files: Container[str]
) -> list[str]:
    """Return the files that a notebook declares as inputs, other than the study's runs."""
    files = []
    for pattern in declaration.inputs:
        if pattern == RUNS:
            continue
        redirected = _redirect_to_study(study, pattern, planned_files)
        matches = redirected or _files_matching(pattern, source)
        if not matches:
            raise InputError(f"{source}: its input {pattern} does not exist")
        files += matches
    return files


def _redirect_to_study(study: Study, path: str, planned_files: Container[str]) -> list[str]:
    """Replace the path of a committed table or picture with that of the study's own copy.

    A notebook that declares figures/report/ranking.csv gets results/NAME/figures/ranking.csv if the
    study has that file or will write it. Otherwise it gets the committed file.

    The list has that one file. It is empty if there is no such file, or if `path` is not where the
    project keeps a table or picture.
    """
    name = Path(path).name
    # Either the file's real place, or plain figures/NAME, which notebooks may use for any of them.
    is_committed_output = path in (output_path(FIGURES, name), f"{FIGURES}/{name}")
    if not is_committed_output:
        return []
    file = short_path(find_output(study.figures, name, planned_files))
    return [file] if file in planned_files or Path(file).exists() else []


def _files_matching(pattern: str, source: Path) -> list[str]:
    """Return the files that match a pattern in the first folder that has any.

    The folders are the working folder, the notebook's and the project's. A notebook of the project
    never takes a file from a user's working folder.
    """
    is_standard = source.absolute().is_relative_to(PROJECT / "notebooks")
    for folder in (PROJECT if is_standard else Path(), source.parent, PROJECT):
        pattern_in_folder = pattern
        if folder == PROJECT and pattern.startswith("src/fjsp/"):
            # An installed package is not under src/, so ask where it is.
            folder = project_file("src/fjsp")
            pattern_in_folder = pattern.removeprefix("src/fjsp/")
        if matches := glob(pattern_in_folder, root_dir=folder, recursive=True):
            return sorted(short_path(folder / match) for match in matches)
    return []


def redraws_from_reference(study: Study) -> bool:
    """Tell whether the target `analysis` draws from the committed runs, and not the study's."""
    has_fresh_runs = Path(SearchJobs(study).collected_files[0]).exists()
    return study.published or (study.report == "paper" and not has_fresh_runs)


def _stored_runs(study: Study) -> list[str]:
    """Return the files of runs from which the target `analysis` draws."""
    files = SearchJobs(study).collected_files
    if redraws_from_reference(study):
        table = in_project(study.reference)
        files = [table, table.removesuffix(".csv") + ".json"]
    for file in files:
        if not Path(file).exists():
            raise InputError(f"`analysis` needs {file}: run the study first, without a target")
    return files


def parameters(study: Study) -> str:
    """Return the parameters that papermill passes to an analysis notebook, as JSON."""
    return json.dumps({"study_file": f"{study.folder}/study.json", "folder": study.figures})


def executed_by_name(notebooks: Iterable[Notebook]) -> str:
    """Return the path of each executed notebook by its name, as JSON."""
    return json.dumps({notebook.name: notebook.executed for notebook in notebooks})


def captions_by_file_name(notebooks: Iterable[Notebook]) -> str:
    """Return the caption of each file that these notebooks write by the file's name, as JSON."""
    captions = {}
    for notebook in notebooks:
        for file, caption in notebook.outputs.items():
            captions[Path(file).name] = caption or ""
    return json.dumps(captions)


def runs_by_file_name(notebooks: Iterable[Notebook]) -> str:
    """Return the files whose captions must state the settings that ran, as JSON.

    These are the files of a study's general analysis, which people copy into their papers. Each
    name comes with the kind of runs that it shows: "tins" or "timed".
    """
    kind_of_key = {
        notebook_sources.OF_RUNS_AT_TINS: "tins",
        notebook_sources.OF_TIMED_RUNS: "timed",
    }
    kinds: dict[str, str] = {}
    for notebook in notebooks:
        if notebook.key in kind_of_key:
            kinds |= {Path(file).name: kind_of_key[notebook.key] for file in notebook.outputs}
    return json.dumps(kinds)


def sections_by_stem(notebooks: Iterable[Notebook]) -> str:
    """Return where each output of these notebooks is drawn, by its name without the suffix.

    The result is JSON, such as {"ranking": {"notebook": "a.ipynb", "heading": "Who is first?"}}.
    """
    sections = {}
    for notebook in notebooks:
        for stem, heading in notebook.sections.items():
            sections[stem] = {"notebook": notebook.executed, "heading": heading}
    return json.dumps(sections)


def titles_by_path(notebooks: Iterable[Notebook]) -> str:
    """Return the title of each executed notebook by its path, as JSON."""
    return json.dumps({notebook.executed: notebook.title for notebook in notebooks})


def caption_file(caption: str) -> str:
    """Write a caption to a file, as `snakemake --report` needs it, and return the file's path.

    Snakemake reads the file as a template and as reStructuredText, so every mark is escaped.
    """
    on_one_line = " ".join(caption.split())
    escaped = re.sub(r"([^\w\s]|_)", r"\\\1", on_one_line).encode()
    name = hashlib.sha256(escaped).hexdigest()[:16]
    file = Path(f".snakemake/captions/{name}.rst").absolute()
    if not file.exists():
        write_whole(file, escaped + b"\n")
    return str(file)

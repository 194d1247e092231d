"""Executes one notebook through papermill, and tidies the executed copy for its readers.

A notebook writes its files to its parameter `folder`, so --parameters must have that key if files
are --expected. These are only tested for existence. That proves that they are new because Snakemake
deletes a job's old outputs before it starts the job.
"""

import argparse
import json
import os
import re
import sys
from pathlib import Path
from typing import Any, TextIO

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.translators import PythonTranslator

from fjsp.analysis.text import plain
from fjsp.errors import InputError
from fjsp.experiment.run_cache import RUN_CACHE
from fjsp.files import write_whole
from workflow.hand_parameters import for_hand
from workflow.job_cache import cache_access
from workflow.notebook_kernel import private_kernel
from workflow.notebook_layout import tidy
from workflow.notebook_pictures import finish_pictures
from workflow.watchdog import watched

_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


class NotebookFailure(Exception):
    """A notebook did not run to its end, or did not write what it declares."""


class _LogAndTerminal:
    """A stream for what a notebook writes to stderr, such as its progress and its warnings."""

    def __init__(self, log: TextIO) -> None:
        self.log = log

    def write(self, text: str) -> None:
        self.log.write(text)
        sys.stderr.write(text)

    def flush(self) -> None:
        self.log.flush()
        sys.stderr.flush()


def main() -> None:
    options = _parse_arguments()
    options.log.parent.mkdir(parents=True, exist_ok=True)
    with options.log.open("w", encoding="utf-8") as log:
        try:
            _execute_and_save(options, log)
        except (NotebookFailure, InputError) as failure:
            print(failure, file=log)
            sys.exit(str(failure))


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--source", type=Path, required=True, help="the notebook to execute")
    add("--parameters", type=json.loads, default={}, help="values for its parameters, as JSON")
    add("--executed", type=Path, required=True, help="where to save it, if it succeeds")
    add("--log", type=Path, required=True, help="for what it prints; a failed copy goes beside it")
    add("--expected", type=Path, nargs="*", default=[], help="files that it must write")
    add("--link-to", type=json.loads, default={}, help="other executed notebooks by name, as JSON")
    add("--captions", type=json.loads, default={}, help="of its outputs by file name, as JSON")
    add("--title", help="for its web page, in place of its heading")
    add("--tuning", type=Path, nargs="?", help="a JSON file of tuned settings to run it with")
    add("--cache", type=json.loads, help="how a run notebook reuses finished runs, as JSON")
    add("--use-reference", action="store_true", help="make it open the committed runs")
    return parser.parse_args()


def _execute_and_save(options: argparse.Namespace, log: TextIO) -> None:
    """Execute the notebook, check that it wrote its files, and save the tidied copy."""
    notebook = nbformat.read(options.source, as_version=4)
    parameters = options.parameters
    if options.tuning:
        tuning = json.loads(options.tuning.read_bytes())  # as tune_algorithm.py wrote it
        parameters = parameters | {"settings": parameters["settings"] | tuning["winner"]}
        notebook.cells.insert(1, _note_on_tuning(tuning))  # below the title
    if options.cache:
        access = cache_access(options.cache, parameters["algorithm"])
        os.environ[RUN_CACHE] = json.dumps(access)  # which `run_job` heeds
    if options.use_reference:
        os.environ["FJSP_USE_REFERENCE"] = "1"  # which `open_results` heeds

    failed_copy = options.log.with_suffix(".ipynb")
    notebook = _execute(notebook, parameters, options.source, failed_copy, log)
    missing = [file.name for file in options.expected if not file.exists()]
    if missing:
        raise NotebookFailure(
            f"{options.source} did not write {', '.join(missing)} to its `folder`, "
            f"{parameters['folder']}. Write with Output(folder), or correct `outputs` in "
            "the parameters cell. An output without a suffix stands for the PNG, PDF and CSV of "
            "output.figure(name, figure, data)."
        )
    finish_pictures(notebook.cells, options.captions)
    _show_parameters(notebook, for_hand(parameters))
    tidy(notebook, options.source, options.executed, options.link_to)
    if options.title:
        notebook.metadata["title"] = options.title
    write_whole(options.executed, f"{nbformat.writes(notebook)}\n".encode())


def _show_parameters(notebook: NotebookNode, parameters: dict[str, Any]) -> None:
    """Put these parameters into the cell that papermill added, in place of those that it passed."""
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.get("tags", []):
            cell.source = PythonTranslator.codify(parameters)


def _note_on_tuning(tuning: dict[str, Any]) -> NotebookNode:
    """Return a cell that names the instances on which the algorithm's settings were tuned."""
    instances = plain(", ".join(tuning["tins"]))  # the budgets are keyed by instance
    return nbformat.v4.new_markdown_cell(f"It was tuned on {instances}.")


def _execute(
    notebook: NotebookNode, parameters: dict[str, Any], source: Path, failed_copy: Path, log: TextIO
) -> NotebookNode:
    """Return the executed notebook, or raise a NotebookFailure.

    If a cell raises an error, the notebook is saved as far as it got, as `failed_copy`. If its
    Python dies, no copy is saved.
    """
    failed_copy.unlink(missing_ok=True)
    with private_kernel() as kernel:
        draft = kernel.folder / "draft.ipynb"
        try:
            return papermill.execute_notebook(
                notebook,
                str(draft),
                parameters,
                kernel_name=kernel.name,
                language="python",
                config=kernel.config,
                stdout_file=log,
                stderr_file=_LogAndTerminal(log),
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=600,  # seconds; a busy cluster can be slow to import
            )
        except papermill.PapermillExecutionError as error:
            write_whole(failed_copy, draft.read_bytes())
            traceback = _COLOUR_CODE.sub("", "\n".join(error.traceback))
            raise NotebookFailure(
                f"{source} failed in cell [{error.exec_count}]:\n\n{error.source}\n\n"
                f"{traceback}\n\nThe notebook up to there is {failed_copy}"
            ) from None
        except DeadKernelError:
            cause = "its Python was interrupted or killed, or it crashed"
            raise NotebookFailure(f"{source} did not finish: {cause}.") from None


if __name__ == "__main__":
    with watched():
        main()

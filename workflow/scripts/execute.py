"""Runs one notebook through papermill.

python -m workflow.scripts.execute SOURCE PARAMETERS LOG TARGET [FILES THAT IT MUST WRITE...]
"""

import json
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from traitlets.config import Config

from fjsp.analysis.text import plain
from fjsp.files import write_whole
from fjsp.registry import IMPORTED
from workflow.scripts import server, warm
from workflow.scripts.tidy import tidy

# ipykernel 7.4 can hang at its end, if it closes its streams before its control thread is done.
_END_IN_ORDER = "__import__('atexit').register(get_ipython().kernel.control_thread.join, 10)"


class OwnKernel(AsyncKernelManager):
    """This very Python, whatever kernels the user has registered."""

    @property
    def kernel_spec(self) -> KernelSpec:
        command = [sys.executable, "-S", warm.__file__, "ipykernel_launcher"]
        command += ["-f", "{connection_file}", f"--IPKernelApp.parent_handle={os.getpid()}"]
        command += ["--HistoryManager.enabled=False", f"--IPKernelApp.code_to_run={_END_IN_ORDER}"]
        # A shutdown begins with an interrupt. As a signal, that would kill a fork of the server.
        return KernelSpec(argv=command, language="python", interrupt_mode="message")


def execute(source: Path, target: Path, parameters: dict[str, Any], failed: Path) -> None:
    """Writes `target` only on success. Otherwise `failed` has the notebook as far as it got."""
    failed.unlink(missing_ok=True)
    others, stamp = parameters.pop("other_notebooks", {}), parameters.pop("stamp", None)
    cells = nbformat.read(source, 4)
    if "tuned" in parameters:
        file, tuned_on = parameters.pop("tuned")
        parameters["settings"] |= json.loads(Path(file).read_bytes())["winner"]
        cells.cells.insert(1, nbformat.v4.new_markdown_cell(f"It was {plain(tuned_on)}."))
    if stamp:  # only the kernel knows what the notebook has imported
        code = f"from fjsp.experiment import stamps\nstamps.write({stamp!r}, {IMPORTED})"
        cells.cells.append(nbformat.v4.new_code_cell(code))
    with tempfile.TemporaryDirectory(dir=server.socket_folder()) as scratch:
        os.environ.update(server.ONE_THREAD)
        os.environ["IPYTHONDIR"] = scratch  # no user profile
        os.environ.pop("MPLBACKEND", None)
        # Sockets in a private folder: kernels that pick TCP ports race for them (papermill#511).
        sockets = {"transport": "ipc", "ip": f"{scratch}/kernel"}
        config = Config(KernelManager=sockets | {"connection_file": f"{scratch}/kernel.json"})
        config.KernelManager.shutdown_wait_time = 120  # it may have files to close
        draft = Path(scratch, "draft.ipynb")
        try:
            notebook = papermill.execute_notebook(
                cells,
                str(draft),
                parameters,
                kernel_name="python3",
                language="python",
                kernel_manager_class=OwnKernel,
                config=config,
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=600,
            )
        except papermill.PapermillExecutionError as error:
            write_whole(failed, draft.read_bytes())
            trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
            sys.exit(
                f"{source} failed in cell [{error.exec_count}]:\n\n{error.source}\n\n{trace}\n\n"
                f"The notebook up to there is {failed}"
            )
    if stamp:
        notebook.cells.pop()
    write_whole(target, f"{nbformat.writes(tidy(notebook, source, target, others))}\n".encode())


if __name__ == "__main__":
    source, settings, log, target, *outputs = sys.argv[1:]
    values = json.loads(settings)
    execute(Path(source), Path(target), values, Path(log).with_suffix(".ipynb"))
    if missing := [Path(file).name for file in outputs if not Path(file).exists()]:
        sys.exit(
            f"{source} did not write {', '.join(missing)} to its `folder`, {values['folder']}. "
            "Write with Output(folder), or correct `outputs` in the parameters cell. An output "
            "without a suffix stands for the PNG, PDF and CSV of output.figure(name, figure, data)."
        )

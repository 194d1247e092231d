"""A Jupyter kernel for one job, which shares nothing with other jobs or with the user's Jupyter."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from traitlets.config import Config

_KERNEL_NAME = "fjsp-workflow"
_LONGEST_SOCKET_FOLDER = 60  # bytes. The whole path of a socket may have about 100.
_SECONDS_TO_SHUT_DOWN = 120  # a user's algorithm may have files to close

# ipykernel 7.4 can hang at its end, if it closes its streams before its control thread is done.
# It has no option for this, so the kernel is told to wait for that thread when it exits.
# benchmarks/kernel_starts.py shows whether a version still needs this.
_WAIT_FOR_CONTROL_THREAD = (
    "__import__('atexit').register(get_ipython().kernel.control_thread.join, 10)"
)
# Importing and drawing make many objects and little garbage. Looking for garbage less often saves
# a tenth of a short notebook's time. The search at exit must stay: it closes a user's open files.
_COLLECT_GARBAGE_RARELY = "__import__('gc').set_threshold(100_000)"
# A notebook may import from the user's folder, but a fjsp.py or seaborn.py there must hide nothing.
_IMPORT_FROM_FOLDER_LAST = "__import__('sys').path.append(__import__('os').getcwd())"


@dataclass(frozen=True)
class PrivateKernel:
    """What papermill needs in order to start the kernel."""

    name: str
    config: Config
    folder: Path  # for scratch files; it is deleted afterwards


@contextmanager
def private_kernel() -> Iterator[PrivateKernel]:
    """Register a kernel that runs this very Python, and set this process's environment for it."""
    with tempfile.TemporaryDirectory(dir=_parent_for_sockets()) as folder:
        _write_kernel_spec(Path(folder, "kernels", _KERNEL_NAME))
        os.environ["JUPYTER_PATH"] = folder  # where Jupyter looks for kernels first
        os.environ["IPYTHONDIR"] = folder  # so that no profile of the user's is loaded
        os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # silences a note from the debugger
        os.environ.pop("MPLBACKEND", None)  # so that figures go into the notebook

        config = Config()
        # Kernels that start together race for TCP ports (papermill's issue 511). Sockets in a
        # private folder cannot collide.
        config.KernelManager.transport = "ipc"
        config.KernelManager.ip = f"{folder}/kernel"
        config.KernelManager.connection_file = f"{folder}/connection.json"
        config.KernelManager.shutdown_wait_time = _SECONDS_TO_SHUT_DOWN
        yield PrivateKernel(_KERNEL_NAME, config, Path(folder))


def _parent_for_sockets() -> str:
    """Return the folder for temporary files, or /tmp if a socket's path there would be too long."""
    usual = tempfile.gettempdir()
    return usual if len(os.fsencode(usual)) < _LONGEST_SOCKET_FOLDER else "/tmp"


def _write_kernel_spec(folder: Path) -> None:
    """Write the kernel.json that tells Jupyter how to start the kernel."""
    command = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    command.append("--IPKernelApp.ignore_cwd=True")
    command.append("--HistoryManager.enabled=False")
    # Jupyter ends a kernel by first interrupting it, which the kernel may log as an error.
    command.append("--IPKernelApp.log_level=CRITICAL")
    first_code = "; ".join(
        [_WAIT_FOR_CONTROL_THREAD, _COLLECT_GARBAGE_RARELY, _IMPORT_FROM_FOLDER_LAST]
    )
    command.append(f"--IPKernelApp.code_to_run={first_code}")
    spec = {"argv": command, "display_name": _KERNEL_NAME, "language": "python"}
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps(spec))

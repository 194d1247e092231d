"""The server behind warm.py. It lives as long as the Snakemake that started it."""

import atexit
import gc
import importlib
import json
import os
import runpy
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

from workflow.scripts.warm import ADDRESS

ONE_THREAD = {f"{p}_NUM_THREADS": "1" for p in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")}
# A kernel would set these before the imports that read them.
KERNEL = {
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",
}
MODULES = """papermill nbclient jupyter_client.manager ipykernel.kernelapp ipykernel.debugger
fjsp.analysis.plots fjsp.analysis.results fjsp.experiment.runs fjsp.gantt fjsp.solver.algorithms
matplotlib.backends.backend_agg pandas.io.formats.html scipy.stats seaborn
IPython.core.completerlib IPython.core.debugger IPython.core.pylabtools PIL.JpegImagePlugin"""


def socket_folder() -> str | None:
    """Socket paths are limited to about 100 bytes, which a long TMPDIR would exceed."""
    return None if len(os.fsencode(tempfile.gettempdir())) < 60 else "/tmp"


def start() -> None:
    """Only on Linux, since macOS's system libraries do not survive a fork."""
    if sys.platform != "linux" or os.environ.get(ADDRESS) == "off":
        return
    folder = tempfile.mkdtemp(dir=socket_folder())  # which no other user can enter
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := f"{folder}/warm")
        listener.listen(1024)
        server = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,  # which closes however Snakemake ends
            pass_fds=[listener.fileno()],
            env=os.environ | ONE_THREAD | KERNEL,
            start_new_session=True,
        )
    os.environ[ADDRESS] = address
    atexit.register(server.communicate)


def serve(listener: socket.socket) -> None:
    """Returns only in a fork, which has taken a caller's place."""
    children: set[int] = set()
    loaded = False
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        loaded = loaded or _load()
        with listener.accept()[0] as caller:
            if not (child := os.fork()):
                listener.close()
                return _take_over(caller)
        children = {pid for pid in {*children, child} if not os.waitpid(pid, os.WNOHANG)[0]}
    shutil.rmtree(os.path.dirname(listener.getsockname()), ignore_errors=True)
    for pid in children:
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
    os._exit(0)  # Python's own way out takes half a second


def _load() -> bool:
    gc.disable()
    for name in MODULES.split():
        with suppress(Exception):  # the job that needs it will report this, in its own log
            importlib.import_module(name)
    importlib.import_module("nbformat.v4").new_notebook()  # compiles the format's validator
    gc.freeze()
    gc.set_threshold(100_000)  # drawing makes many objects, and little garbage
    gc.enable()
    return True


def _take_over(caller: socket.socket) -> None:
    """Forks once more. The job then ends as any Python does, and its parent reports how."""
    os.setpgid(0, 0)
    streams = socket.recv_fds(caller, 1, 3)[1]
    sys.argv, folder, environment = json.loads(caller.makefile().readline())
    if job := os.fork():
        threading.Thread(target=_end_with, args=[caller], daemon=True).start()
        status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
        with suppress(OSError):
            caller.sendall(bytes([status]) if status >= 0 else b"")
        os._exit(0)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    if numpy := sys.modules.get("numpy"):
        numpy.random.seed()  # or every fork would draw the same numbers


def _end_with(caller: socket.socket) -> None:
    with suppress(OSError):
        caller.recv(1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)

"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock
from llvmlite import binding
from numba import types
from numba.core.codegen import get_host_cpu_features
from numba.core.errors import NumbaError
from platformdirs import user_cache_path

Row = types.uint16[::1]
Rows = types.uint16[:, ::1]
Ints = types.int64[::1]
Flags = types.boolean[::1]
Words = types.uint64[::1]

# No kernel allocates, so reference counting (_nrt) would be pure cost in the inner loops.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_dispatchers: list[Any] = []  # they own the compiled code


def record(fields: list[tuple[str, Any]]) -> np.dtype:
    """A type whose fields are attributes, also under NUMBA_DISABLE_JIT."""
    return np.dtype((np.record, np.dtype(fields, align=True)), align=True)


def inline(function: Callable[..., Any]) -> Any:
    """A piece of a kernel."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def shared(function: Callable[..., Any]) -> Any:
    """A piece too large to copy into each caller."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def kernel(*arguments: Any, nogil: bool = False) -> Callable[[Callable[..., Any]], Any]:
    """An entry point from Python, compiled at import. Callers must pass exactly these types.

    Numba's dispatcher is bypassed: working out a Shop's type takes a tenth of a generation.
    """

    def build(function: Callable[..., Any]) -> Any:
        if numba.config.DISABLE_JIT:  # to step through it; the random numbers need to overflow
            return np.errstate(over="ignore")(function)
        folder = cache_folder(Path(function.__code__.co_filename).parent)
        jit = numba.njit(arguments, cache=folder is not None, nogil=nogil, **_OPTIONS)
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
        try:
            # One process compiles, and the others then load.
            with FileLock(folder / "lock") if folder else nullcontext():
                _dispatchers.append(jit(function))
        except (NumbaError, RuntimeError) as error:
            if "NRT" not in str(error):
                raise
            raise TypeError(
                f"the kernel {function.__name__}, or a piece that it calls, makes a new array or "
                "list, as .copy() does. No kernel may: see fjsp/solver/kernels/__init__.py"
            ) from None
        finally:
            numba.config.CACHE_DIR = previous
        return _dispatchers[-1].get_overload(arguments)

    return build


@cache
def cache_folder(package: Path) -> Path | None:
    """A folder for this very source on this very processor, or None if none is writable.

    Numba notices edits to a kernel's own file only (numba#1833), so every file that a kernel
    could call into is part of the folder's name.
    """
    digest = hashlib.sha256()
    for source in sorted({*Path(__file__).parent.glob("*.py"), *package.glob("*.py")}):
        digest.update(source.read_bytes())
    processor = (
        numba.config.CPU_NAME or binding.get_host_cpu_name(),
        numba.config.CPU_FEATURES or get_host_cpu_features(),
    )
    digest.update(repr((processor, numba.__version__, numba.config.BOUNDSCHECK)).encode())
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("fjsp-structures")
    folder = Path(base) / digest.hexdigest()[:20]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder

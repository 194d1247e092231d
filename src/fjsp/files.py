"""Writing files safely. This module imports nothing heavy, since every notebook job loads it."""

import os
import shutil
from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that a reader sees the old content or the new, and never a part.

    The data goes to a hidden file beside it, which is then renamed. Missing folders are made.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            # The data must be on the disk before the rename, or a crash could leave an empty file.
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_named_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file that the user has named: whole if possible, and otherwise as `open` would.

    So a symbolic link is followed, /dev/stdout works, and a read-only file is an error.
    """
    path = Path(path)
    target = path.resolve()
    is_replaceable = not path.exists() or (path.is_file() and os.access(path, os.W_OK))
    is_device = path.absolute().is_relative_to("/dev")  # /dev/stdout may lead to a plain file
    if is_replaceable and not is_device and os.access(target.parent, os.W_OK):
        write_whole(target, data)
    else:
        path.write_bytes(data)

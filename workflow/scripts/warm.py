"""`python -S warm.py MODULE ARGUMENTS...` is `python -m MODULE ARGUMENTS...` without the imports.

Importing NumPy, pandas, Numba and Jupyter costs more than most notebooks do. So a server imports
them once for each call of Snakemake, and each command runs in a fork of it, with the caller's
folder, environment and streams. Where there is no server, as on a cluster, Python starts as usual.
"""

import json
import os
import signal
import socket
import sys

ADDRESS = "FJSP_WARM"  # the variable that names the server's socket


def call(command: list[str]) -> int:
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ[ADDRESS])
        except (KeyError, OSError):
            os.execv(sys.executable, [sys.executable, "-m", *command])
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the fork ends too; a traceback would mislead
        socket.send_fds(server, [b"."], [0, 1, 2])
        server.sendall(json.dumps([command, os.getcwd(), dict(os.environ)]).encode() + b"\n")
        if not (status := server.recv(1)):
            sys.exit(f"{command[0]} was killed, or crashed")
        return status[0]


if __name__ == "__main__":
    sys.exit(call(sys.argv[1:]))

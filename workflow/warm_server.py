"""The process from which local jobs fork; `warm_start.py` is the other end."""

import fcntl
import gc
import importlib
import marshal
import os
import secrets
import signal
import socket
import struct
import subprocess
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from finbank.cases.foam.candidates import LAUNCHER
from finbank.cases.foam.installation import installation
from finbank.cases.foam.openfoam import die_with_parent
from finbank.workflow import jobs
from finbank.workflow.warm_start import ACCEPTED, ADDRESS, STREAMS, is_own

# A job in which these differ, as in a conda environment, may mean other libraries or another OpenFOAM.
_DECISIVE = ("PATH", "LD_LIBRARY_PATH", "PYTHONPATH", "WM_PROJECT_DIR", LAUNCHER)
_PATIENCE = 30  # seconds for a job to state its request


@contextmanager
def serving() -> Iterator[dict[str, str]]:
    """Yields the variables by which jobs find the server."""
    if sys.platform != "linux":
        yield {}
        return
    name = f"finbank-{secrets.token_hex(8)}"
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"\0{name}")  # abstract, so that a killed run leaves no file behind
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-Pm", __name__, str(listener.fileno())],
            env=os.environ | jobs.ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            preexec_fn=die_with_parent,
        )
    try:
        yield {ADDRESS: name}
    finally:
        server.kill()
        server.wait()


def _serve(listener: socket.socket) -> NoReturn:
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    own = [os.environ.get(name) for name in _DECISIVE]
    gc.disable()  # it would only walk the libraries, again and again
    while True:
        connection, _ = listener.accept()
        with connection, suppress(OSError, EOFError, struct.error):
            if not is_own(connection):
                continue
            connection.settimeout(_PATIENCE)
            size, streams, _, _ = socket.recv_fds(connection, 4, len(STREAMS))
            try:
                with connection.makefile("rb") as stream:
                    arguments, folder, environment = marshal.loads(stream.read(*struct.unpack("I", size)))
                if [environment.get(name) for name in _DECISIVE] == own and _prepared(arguments[0]):
                    signal.signal(signal.SIGCHLD, _reap)
                    if os.fork() == 0:
                        listener.close()
                        signal.signal(signal.SIGINT, on_interrupt)
                        _become_job(connection, streams, arguments, folder, environment)
            finally:
                for descriptor in streams:
                    os.close(descriptor)


def _prepared(job: str) -> bool:
    """A job that cannot be prepared meets the same fault on its own, and reports it."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # or `_reap` would take the trial's exit status
    try:
        for module in jobs.JOBS[job].modules:
            importlib.import_module(module)
        if jobs.JOBS[job].runs_openfoam:
            installation()
    except Exception:
        return False
    finally:
        _reap()
    gc.freeze()
    return True


def _reap(*_: object) -> None:
    """Unlike ignoring SIGCHLD, this keeps the jobs' CPU time in the run's."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _become_job(
    connection: socket.socket,
    streams: list[int],
    arguments: list[str],
    folder: str,
    variables: dict[str, str],
) -> NoReturn:
    status = 1
    try:
        die_with_parent()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        gc.set_threshold(200_000)  # as in the command; a job makes few cycles
        gc.enable()
        for given, own in zip(streams, STREAMS, strict=True):
            os.dup2(given, own)
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(variables)
        connection.settimeout(None)
        # When Snakemake kills the waiting command, its socket closes, and SIGIO ends this process.
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(connection, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(connection, fcntl.F_SETFL, os.O_ASYNC)
        connection.sendall(ACCEPTED)
        status = jobs.run(*arguments)
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            connection.sendall(bytes([status]))
        os._exit(status)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))

"""Running one command against the clock."""

import os
import shutil
import subprocess
import threading
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]


def timed(command: Command, scratch: Path) -> float:
    """Seconds to run it in the emptied folder `scratch/files`, printing to `scratch/output`."""
    files = scratch / "files"
    shutil.rmtree(files, ignore_errors=True)
    files.mkdir()
    with (scratch / "output").open("wb") as output:
        start = time.perf_counter()
        subprocess.run(command, cwd=files, stdin=subprocess.DEVNULL, stdout=output, check=True)
        return time.perf_counter() - start


def timed_with_heap(command: Command) -> tuple[float, int]:
    """Seconds, and the most anonymous memory seen in bytes. The mapped input does not count."""
    peak = 0
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        ended = threading.Event()

        def watch() -> None:
            nonlocal peak
            while not ended.wait(0.002):
                peak = max(peak, anonymous_memory(process.pid))

        watcher = threading.Thread(target=watch)
        watcher.start()
        # The process stays a zombie, so that its number is not reused while it is watched.
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
        ended.set()
        watcher.join()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return seconds, peak


def anonymous_memory(pid: int) -> int:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return sum(int(line.split()[1]) << 10 for line in lines if line.startswith("RssAnon:"))

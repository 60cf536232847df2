"""How long the compiler takes: checking each grammar, and a clean build."""

import statistics
import tempfile
import time
from pathlib import Path

from . import report
from .setup import IPG, MEMORY, TARGET, run
from .timing import timed

GRAMMARS = ["zip", "elf", "ar", "pe", "gif", "pdf", "ipv4", "dns", "pcap"]


def measure_checks() -> str:
    with tempfile.TemporaryDirectory(dir=MEMORY) as scratch:
        times = [
            statistics.median(timed([IPG, "check", name], Path(scratch)) for _ in range(21))
            for name in GRAMMARS
        ]
    return report.table(GRAMMARS, [[report.duration(seconds) for seconds in times]])


def measure_build() -> str:
    with tempfile.TemporaryDirectory(dir=TARGET) as empty:
        start = time.perf_counter()
        run("cargo", "build", "--locked", "--release", "-p", "ipg-tools", "--target-dir", empty)
        seconds = time.perf_counter() - start
    return f"A clean release build of the three programs, dependencies included, takes {seconds:.0f} s."

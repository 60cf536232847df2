"""Parsing alone: runs the criterion benchmarks, and tabulates their medians."""

import json
import os
import shutil

from . import report
from .setup import INPUTS, TARGET, run

# The greatest ratio of our time to a peer's that is aimed for.
TARGETS = {
    "object": 1.25,
    "rawzip": 1.25,
    "etherparse": 1.25,
    "goblin": 1,
    "hickory-proto": 1,
    "gif": 1,
    "lopdf": 1,
}


def measure() -> str:
    results = TARGET / "criterion"
    shutil.rmtree(results, ignore_errors=True)
    os.environ["IPG_BENCH_INPUTS"] = str(INPUTS)
    run("cargo", "bench", "--locked", "-p", "ipg-benches", "--bench", "parsing")
    times: dict[str, dict[str, float]] = {}
    for folder in sorted(results.glob("*/*/new"), key=lambda folder: folder.stat().st_mtime):
        benchmark = json.loads((folder / "benchmark.json").read_text())
        nanoseconds = json.loads((folder / "estimates.json").read_text())["median"][
            "point_estimate"
        ]
        times.setdefault(benchmark["group_id"], {})[benchmark["function_id"]] = nanoseconds / 1e9
    rows: list[list[str]] = []
    engines: list[list[str]] = []
    for work, parsers in times.items():
        ours = parsers.pop("ipg")
        lead = [work, report.duration(ours)]
        for peer, theirs in parsers.items():
            if peer == "interpreter":
                engines.append([*lead, report.duration(theirs), f"{theirs / ours:.0f}×"])
                continue
            aim = report.target(f"{TARGETS[peer]}×", ours / theirs <= TARGETS[peer])
            rows.append([*lead, peer, report.duration(theirs), f"{ours / theirs:.2f}×", aim])
            lead = ["", ""]
    peers = report.table(["work", "ipg", "peer", "its time", "ours over it", "target"], rows)
    return f"{peers}\n\n{report.table(['work', 'generated', 'interpreter', 'ratio'], engines)}"

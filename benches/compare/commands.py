"""Whole commands beside their peers: medians of interleaved runs."""

import hashlib
import random
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import chart, report
from .setup import INPUTS, MEMORY, READELF, RIPUNZIP, UNZIP
from .timing import Command, timed

OURS, ONE_THREAD = "ipg", "ipg, one core"


@dataclass
class Work:
    title: str
    rounds: int
    ours: Command
    # The first peer is the reference, whose output must be ours.
    peers: dict[str, Command]
    # The least ratio of a peer's time to ours that is aimed for.
    targets: dict[str, float]


def extraction(title: str, name: str, targets: dict[str, float]) -> Work:
    archive = INPUTS / name
    peers: dict[str, Command] = {
        "unzip": ["unzip", "-q", archive],
        "ripunzip": [RIPUNZIP, "-q", "unzip-file", archive],
        "bsdtar": ["bsdtar", "-xf", archive],
        "7-Zip": ["7z", "x", "-bd", archive],
    }
    return Work(title, 7, [UNZIP, "-q", archive], peers, targets)


def dump(options: str, name: str, rounds: int, targets: dict[str, float]) -> Work:
    file, flags = INPUTS / name, options.split()
    peers: dict[str, Command] = {
        "readelf": ["readelf", *flags, file],
        "eu-readelf": ["eu-readelf", *flags, file],
        "llvm-readelf": ["llvm-readelf-15", *flags, file],
    }
    return Work(
        f"`{options}` on {name.removesuffix('.so.1')}",
        rounds,
        [READELF, *flags, file],
        peers,
        targets,
    )


def all_work() -> list[Work]:
    source = INPUTS / "src.zip"
    testers: dict[str, Command] = {
        "unzip": ["unzip", "-t", source],
        "7-Zip": ["7z", "t", "-bd", source],
    }
    listers: dict[str, Command] = {
        "unzip": ["unzip", "-l", source],
        "bsdtar": ["bsdtar", "-tvf", source],
        "7-Zip": ["7z", "l", source],
    }
    return [
        extraction("extract src.zip", "src.zip", {"unzip": 5, "ripunzip": 1.3}),
        extraction("extract one 117 MB member", "llvm.zip", {"unzip": 3, "ripunzip": 1.2}),
        Work("`-t` on src.zip", 7, [UNZIP, "-t", source], testers, {"unzip": 7}),
        Work("`-l` on src.zip", 21, [UNZIP, "-l", source], listers, {"unzip": 6}),
        dump("-h -S --dyn-syms", "libLLVM-15.so.1", 21, {"readelf": 10, "eu-readelf": 2.5}),
        dump("-a -W", "libLLVM-15.so.1", 7, {"readelf": 12, "eu-readelf": 2}),
        dump("-h -S --dyn-syms", "ls", 201, {"readelf": 1, "eu-readelf": 1}),
    ]


def digest(scratch: Path) -> bytes:
    """Of all that a command has printed and made."""
    total = hashlib.sha256()
    for path in sorted(path for path in scratch.rglob("*") if path.is_file()):
        total.update(bytes(path.relative_to(scratch)) + path.read_bytes())
    return total.digest()


def medians(work: Work, scratch: Path) -> dict[str, float]:
    digests = set()
    for command in (work.ours, next(iter(work.peers.values()))):
        timed(command, scratch)
        digests.add(digest(scratch))
    if len(digests) != 1:
        raise SystemExit(f"{work.title}: our output is not the reference's")
    commands = {OURS: work.ours, **work.peers}
    # On a small file, starting taskset would take as long as the work.
    if work.rounds < 100:
        commands[ONE_THREAD] = ["taskset", "-c", "0", *work.ours]
    # In a fixed order, one command would always find the caches as the heaviest peer left them.
    shuffler = random.Random(0)
    orders = (shuffler.sample(list(commands), len(commands)) for _ in range(work.rounds))
    rounds = [{name: timed(commands[name], scratch) for name in order} for order in orders]
    return {name: statistics.median(one[name] for one in rounds) for name in commands}


def measure() -> str:
    rows: list[list[str]] = []
    bars: dict[str, dict[str, float]] = {}
    with tempfile.TemporaryDirectory(dir=MEMORY) as scratch:
        for work in all_work():
            times = medians(work, Path(scratch))
            ours = times[OURS]
            bars[work.title.replace("`", "")] = {name: times[name] for name in (OURS, *work.peers)}
            lead = [work.title, report.duration(ours), report.duration(times.get(ONE_THREAD))]
            for peer in work.peers:
                ratio, target = times[peer] / ours, work.targets.get(peer)
                aim = "" if target is None else report.target(f"{target}×", ratio >= target)
                rows.append([*lead, peer, report.duration(times[peer]), f"{ratio:.2f}×", aim])
                lead = [""] * len(lead)
    report.CHART.write_text(chart.draw(bars, OURS))
    return report.table(
        ["work", "ipg", "on one core", "peer", "its time", "over ours", "target"], rows
    )

"""Time and heap at a usual size, and at ten times that."""

import statistics
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from . import report
from .setup import IPG, MEMORY, READELF, UNZIP, run
from .timing import Command, timed_with_heap

MEGABYTE = 1_000_000


def many_entries(path: Path, count: int) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for number in range(count):
            archive.writestr(zipfile.ZipInfo(f"folder{number // 1000}/file{number}"), b"content")


def many_symbols(path: Path, count: int) -> None:
    source = path.with_suffix(".s")
    source.write_text(
        "".join(f".globl symbol{number}\nsymbol{number}: .byte 0\n" for number in range(count))
    )
    run("as", source, "-o", path)


def one_large_member(path: Path, megabytes: int) -> None:
    """A flushed deflate block can be repeated, which is far quicker than compressing it all."""
    block = "".join(
        f"line {number} of a log that goes on\n" for number in range(MEGABYTE // 20)
    ).encode()[:MEGABYTE]
    deflate = zlib.compressobj(wbits=-15)
    packed, last = deflate.compress(block) + deflate.flush(zlib.Z_FULL_FLUSH), deflate.flush()
    crc32 = 0
    for _ in range(megabytes):
        crc32 = zlib.crc32(block, crc32)
    sizes = struct.pack("<HHQQ", 1, 16, megabytes * MEGABYTE, megabytes * len(packed) + len(last))
    shared = struct.pack(
        "<HHHHHIIIHH", 45, 0, 8, 0, 0x21, crc32, 0xFFFFFFFF, 0xFFFFFFFF, 3, len(sizes)
    )
    central = (
        b"PK\x01\x02\x2d\x03"
        + shared
        + struct.pack("<HHHII", 0, 0, 0, 0o100644 << 16, 0)
        + b"log"
        + sizes
    )
    with path.open("wb") as file:
        file.write(b"PK\x03\x04" + shared + b"log" + sizes)
        file.writelines([packed] * megabytes + [last])
        end = b"PK\x05\x06" + struct.pack("<HHHHIIH", 0, 0, 1, 1, len(central), file.tell(), 0)
        file.write(central + end)


def capture(path: Path, megabytes: int) -> None:
    """Raw IPv4 packets, each a UDP datagram, in records of 500 bytes."""
    size = 500 - 16
    ip = struct.pack(
        ">BBHHHBBH4s4s",
        0x45,
        0,
        size,
        0,
        0,
        64,
        17,
        0,
        bytes([192, 0, 2, 1]),
        bytes([192, 0, 2, 2]),
    )
    record = struct.pack("<IIII", 0, 0, size, size) + (
        ip + struct.pack(">HHHH", 4000, 5000, size - 20, 0)
    ).ljust(size)
    with path.open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101))
        file.writelines([record * (MEGABYTE // len(record))] * megabytes)


# How to make an input, its usual size and unit, and what to run on it.
CASES: list[tuple[Callable[[Path, int], None], int, str, list[Command]]] = [
    (many_entries, 100_000, "entries", [[UNZIP, "-l"], [UNZIP, "-tq"]]),
    (many_symbols, 100_000, "symbols", [[READELF, "-sW"]]),
    (one_large_member, 1_000, "MB in one member", [[UNZIP, "-tq"]]),
    (capture, 100, "MB of packets", [[IPG, "facts"]]),
]


def measure() -> str:
    rows: list[list[str]] = []
    with tempfile.TemporaryDirectory(dir=MEMORY) as scratch:
        for make, size, unit, commands in CASES:
            usual, large = Path(scratch, "usual.bin"), Path(scratch, "large.bin")
            make(usual, size)
            make(large, 10 * size)
            for program, option in commands:
                row = [f"`{Path(program).name} {option}`", f"{size:,} {unit}"]
                for path in (usual, large):
                    seconds, heaps = zip(
                        *(timed_with_heap([program, option, path]) for _ in range(3)), strict=True
                    )
                    row += [
                        report.duration(statistics.median(seconds)),
                        f"{max(heaps) / MEGABYTE:.1f} MB",
                    ]
                rows.append(row)
    return report.table(
        ["command", "usual size", "time", "heap", "time at ten times that", "heap"], rows
    )

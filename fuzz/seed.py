#!/usr/bin/env python3
"""Fill fuzz/corpus from the small files below the given folders, sorted by their magic numbers."""

import collections
import hashlib
import io
import os
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
MAX_SIZE = 16 << 10
MAX_PER_FOLDER = 150
TARGETS: dict[tuple[bytes, ...], list[str]] = {
    (b"PK", b"\x1f\x8b"): ["zip", "unzip"],
    (b"\x7fELF", b"!<arch>"): ["elf", "readelf"],
    (b"MZ",): ["pe"],
    (b"GIF",): ["gif"],
    (b"%PDF",): ["pdf"],
    (b"\xd4\xc3\xb2\xa1", b"\xa1\xb2\xc3\xd4", b"\x4d\x3c\xb2\xa1", b"\n\r\r\n"): ["pcap"],
}

Seed = tuple[str, bytes]


def members(data: bytes) -> Iterator[Seed]:
    """Each member's compressed data, behind the header that the target `codecs` expects."""
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
        for entry in entries[:3]:
            lengths = struct.unpack_from("<HH", data, entry.header_offset + 26)
            start = entry.header_offset + 30 + sum(lengths)
            size = min(entry.file_size, 0xFFFF)
            header = struct.pack("<BBH", entry.compress_type, entry.flag_bits & 0xFF, size)
            if entry.compress_type != zipfile.ZIP_STORED:
                yield "codecs", header + data[start : start + entry.compress_size]
    except (zipfile.BadZipFile, struct.error, ValueError, OverflowError, NotImplementedError):
        return


def seeds(path: Path) -> Iterator[Seed]:
    data = path.read_bytes()
    for magics, targets in TARGETS.items():
        if data.startswith(magics):
            yield from ((target, data) for target in targets)
    if data.startswith(b"PK"):
        yield from members(data)
    if data.startswith(b"\n\r\r\n") or path.suffix == ".pcap":
        for packet in re.findall(rb"(?s)\x45\0.{7}\x11.{18,600}", data)[:2]:
            yield from [("packets", packet), ("packets", packet[28:])]
    if path.suffix == ".ipg" and len(data) < MAX_SIZE // 4:
        yield "compiler", data


def save(target: str, data: bytes) -> None:
    folder = FUZZ / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / hashlib.sha1(data).hexdigest()).write_bytes(data)


def main() -> None:
    for root in [
        FUZZ.parent / "language-tests",
        FUZZ.parent / "grammars",
        *map(Path, sys.argv[1:]),
    ]:
        counts: collections.Counter[str] = collections.Counter()
        for folder, _, names in os.walk(root):
            for path in (Path(folder, name) for name in names):
                if path.is_file() and path.stat().st_size <= MAX_SIZE:
                    for target, data in seeds(path):
                        counts[target] += 1
                        if counts[target] <= MAX_PER_FOLDER:
                            save(target, data)
    for line in (FUZZ.parent / "tools/src/demangle/tests/names.tsv").read_bytes().splitlines():
        save("demangle", line.split(b"\t")[1])


if __name__ == "__main__":
    main()

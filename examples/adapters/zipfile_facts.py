#!/usr/bin/env python3
"""ZIP facts by Python's zipfile."""

import zipfile

from facts_lines import Facts, serve, text

ENCRYPTED = 1 << 0
UTF8_NAME = 1 << 11


def entry(info: zipfile.ZipInfo) -> Facts:
    encoding = "utf-8" if info.flag_bits & UTF8_NAME else "cp437"
    return {
        "name": text(info.orig_filename.encode(encoding)),
        "method": info.compress_type,
        "crc32": info.CRC,
        "compressed_size": info.compress_size,
        "size": info.file_size,
        "encrypted": bool(info.flag_bits & ENCRYPTED),
    }


def read(path: str) -> Facts:
    with zipfile.ZipFile(path) as archive:
        return {
            "comment": text(archive.comment),
            "entries": [entry(info) for info in archive.infolist()],
        }


if __name__ == "__main__":
    serve("zip", read, (zipfile.BadZipFile, NotImplementedError))

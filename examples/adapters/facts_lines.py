"""What every adapter shares: the spelling of bytes, and one facts line for each file."""

import json
import sys
from collections.abc import Callable
from typing import Any

Facts = dict[str, Any]


def text(data: bytes) -> str:
    """Bytes as facts spell them."""
    return "".join(
        chr(byte) if 0x20 <= byte <= 0x7E and byte != 0x5C else f"\\x{byte:02x}" for byte in data
    )


def serve(
    format_name: str, read: Callable[[str], Facts], rejections: tuple[type[Exception], ...]
) -> None:
    """Print a line for each path on the command line.

    `rejections` are the errors by which the parser refuses a file. Any other one ends the
    program, and `ipg diff` reports it as a crash.
    """
    for path in sys.argv[1:]:
        try:
            outcome = {"ok": True, "facts": read(path)}
        except rejections as error:
            outcome = {"ok": False, "error": str(error)}
        print(json.dumps({"file": path, "format": format_name, **outcome}), flush=True)

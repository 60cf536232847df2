"""Runs the benchmarks, and rewrites their figures in docs/performance.md."""

import argparse
import os
from collections.abc import Callable

from . import commands, growth, parsing, report, setup, toolchain

PARTS: dict[str, Callable[[], str]] = {
    "commands": commands.measure,
    "parsing": parsing.measure,
    "growth": growth.measure,
    "checking": toolchain.measure_checks,
    "build": toolchain.measure_build,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of: {' '.join(PARTS)}")
    parts: list[str] = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {' '.join(unknown)}")
    os.environ["LC_ALL"] = "C"
    setup.prepare()
    report.replace_section("machine", setup.describe_machine())
    for part in parts:
        text = PARTS[part]()
        print(f"\n{text}\n", flush=True)
        report.replace_section(part, text)


main()

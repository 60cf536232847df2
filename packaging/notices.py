#!/usr/bin/env python3
"""Print the licences of all crates in the programs for a target, such as x86_64-unknown-linux-gnu."""

import json
import re
import subprocess
import sys
from pathlib import Path

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "-" * 79


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], text=True)


def licence_texts(folder: Path) -> list[str]:
    """The crate's own, and those of C code that it carries one level down."""
    files = sorted([*folder.glob("*"), *folder.glob("*/*")])
    files = [file for file in files if file.is_file() and LICENCE_FILE.match(file.name)]
    return [file.read_text(errors="replace").strip() for file in files]


def main() -> None:
    target = sys.argv[1]
    edges = ["--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}"]
    tree = cargo("tree", "--package=ipg-tools", *edges)
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))
    print("The programs contain these crates. Their licence texts follow.\n")
    users: dict[str, list[str]] = {}
    for package in metadata["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name in linked:
            print(f"{name}: {package['license']}")
            for text in licence_texts(Path(package["manifest_path"]).parent):
                users.setdefault(text, []).append(package["name"])
    for text, names in users.items():
        print(f"\n{RULE}\n{', '.join(names)}\n{RULE}\n\n{text}")


if __name__ == "__main__":
    main()

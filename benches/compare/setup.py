"""Where things are, and getting the inputs, the peers and our own programs."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
INPUTS = TARGET / "bench-inputs"
MEMORY = Path("/dev/shm")

UNZIP, READELF, IPG, RIPUNZIP = (
    INPUTS / "bin" / name for name in ("ipg-unzip", "ipg-readelf", "ipg", "ripunzip")
)

PEER_PACKAGES = {
    "unzip": "unzip",
    "zip": "zip",
    "readelf": "binutils",
    "eu-readelf": "elfutils",
    "llvm-readelf-15": "llvm-15",
    "bsdtar": "libarchive-tools",
    "7z": "p7zip-full",
}

INPUT_PACKAGES = {
    "src.zip": "openjdk-17-source",
    "libLLVM-15.so.1": "libllvm15",
    "ls": "coreutils",
    "libstdc++-6.dll": "gcc-mingw-w64-x86-64-win32-runtime",
    "bashref.pdf": "bash-doc",
}


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    subprocess.run(command, cwd=cwd, check=True)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def prepare() -> None:
    INPUTS.mkdir(parents=True, exist_ok=True)
    peers = [package for program, package in PEER_PACKAGES.items() if not shutil.which(program)]
    inputs = {
        name: package for name, package in INPUT_PACKAGES.items() if not (INPUTS / name).exists()
    }
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    if peers or inputs:
        run(*apt, "update", "-qq")
    if peers:
        run(*apt, "install", "-y", "--no-install-recommends", *peers)
    for name, package in inputs.items():
        fetch(name, package)
    if not (INPUTS / "llvm.zip").exists():
        run("zip", "-q", "llvm.zip", "libLLVM-15.so.1", cwd=INPUTS)
    if not RIPUNZIP.exists():
        run("cargo", "install", "ripunzip", "--root", INPUTS)
    run("cargo", "build", "--locked", "--release", "--workspace", "--bins")
    # Installed like the peers: a file fresh from the linker takes more page faults to start.
    for program in (UNZIP, READELF, IPG):
        shutil.copy(TARGET / "release" / program.name, program)


def fetch(name: str, package: str) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        run("apt-get", "download", package, cwd=folder)
        run("dpkg-deb", "-x", next(folder.glob("*.deb")), "files", cwd=folder)
        found = (path for path in folder.rglob(name) if path.is_file() and not path.is_symlink())
        shutil.copy(next(found), INPUTS / name)


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    rustc = output_of("rustc", "--version").split()[1]
    ripunzip = output_of(RIPUNZIP, "--version").strip()
    cores = len(os.sched_getaffinity(0))
    return f"Measured on {cores} cores of an {next(models, 'unknown processor')}, with Rust {rustc}, Debian 12's packages and {ripunzip}."

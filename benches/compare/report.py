"""Tables, and their places in docs/performance.md."""

from .setup import ROOT

PAGE = ROOT / "docs" / "performance.md"
CHART = ROOT / "docs" / "performance.svg"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    value, unit = next(
        (
            (seconds * scale, unit)
            for scale, unit in ((1, "s"), (1e3, "ms"))
            if seconds * scale >= 1
        ),
        (seconds * 1e6, "µs"),
    )
    return f"{value:.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def target(text: str, is_met: bool) -> str:
    return text if is_met else f"{text}, **missed**"


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))


def replace_section(name: str, text: str) -> None:
    begin, end = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    before, rest = PAGE.read_text().split(begin)
    PAGE.write_text(f"{before}{begin}{text}\n{rest[rest.index(end) :]}")

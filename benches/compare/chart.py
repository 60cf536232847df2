"""The SVG chart: a group of bars for each piece of work."""

from html import escape

from .report import duration

COLUMNS, COLUMN_WIDTH, MARGIN = 2, 420, 16
NAME_WIDTH, LONGEST_BAR, ROW = 90, 210, 18
OURS, PEER, TEXT = "#2563eb", "#a3acb9", "#1f2937"


def group(title: str, times: dict[str, float], ours: str, left: int, top: int) -> list[str]:
    shapes = [f'<text x="{left}" y="{top}" font-weight="bold">{escape(title)}</text>']
    for row, (name, seconds) in enumerate(times.items(), 1):
        y, width = top + row * ROW, max(1, round(LONGEST_BAR * seconds / max(times.values())))
        ratio = "" if name == ours else f" ({seconds / times[ours]:.1f}×)"
        shapes += [
            f'<text x="{left}" y="{y}">{escape(name)}</text>',
            f'<rect x="{left + NAME_WIDTH}" y="{y - 11}" width="{width}" height="13" fill="{OURS if name == ours else PEER}"/>',
            f'<text x="{left + NAME_WIDTH + width + 6}" y="{y}">{duration(seconds)}{ratio}</text>',
        ]
    return shapes


def draw(work: dict[str, dict[str, float]], ours: str) -> str:
    groups = list(work.items())
    shapes = [
        f'<text x="{MARGIN}" y="{MARGIN + 8}">Wall time; shorter is better. Each group has its own scale.</text>'
    ]
    top = MARGIN + 2 * ROW
    for first in range(0, len(groups), COLUMNS):
        side_by_side = groups[first : first + COLUMNS]
        for column, (title, times) in enumerate(side_by_side):
            shapes += group(title, times, ours, MARGIN + column * COLUMN_WIDTH, top)
        top += ROW * (2 + max(len(times) for _, times in side_by_side))
    size = f'width="{COLUMNS * COLUMN_WIDTH + 2 * MARGIN}" height="{top - ROW}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12" fill="{TEXT}">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *shapes, "</svg>\n"])

"""The speed-ups as an SVG bar chart, on a logarithmic axis whose origin is the baseline."""

import math
from html import escape

from results import BASELINE, Results, geometric_mean

WIDTH, LEFT, RIGHT, TOP, BAR, GAP = 820, 170, 60, 76, 8, 8
# Told apart by colour-blind readers too.
COLOURS = {"Motzkin": "#0072b2", "Polly": "#e69f00", "Graphite": "#009e73", "GCC": "#999999"}

# A label, and for each compiler its speed-up or the reason why it has none.
Row = tuple[str, dict[str, float | str]]


def text(x: float, y: float, content: str, anchor: str = "start", size: int = 12) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}"'
    return f"<text {place}>{escape(content)}</text>"


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
    return f'<rect {place} fill="{colour}"/>'


def rows_of(results: Results, compilers: list[str], size: str) -> list[Row]:
    def cell(kernel: str, name: str) -> float | str:
        reason = results.entry(kernel, name).failures.get(size, "n/a")
        return results.speed_up(kernel, name, size) or reason

    def mean(name: str) -> float | str:
        factors = [results.speed_up(kernel, name, size) for kernel in results.entries]
        return geometric_mean(factors) or "n/a"

    rows = [(each, {name: cell(each, name) for name in compilers}) for each in results.entries]
    return [*rows, ("geometric mean", {name: mean(name) for name in compilers})]


class Axis:
    def __init__(self, rows: list[Row]) -> None:
        factors = [cell for _, row in rows for cell in row.values() if isinstance(cell, float)]
        self.low = math.floor(math.log2(min([0.9, *factors])))
        self.high = math.ceil(math.log2(max([2.0, *factors])))

    def x(self, factor: float) -> float:
        share = (math.log2(factor) - self.low) / (self.high - self.low)
        return LEFT + share * (WIDTH - LEFT - RIGHT)

    def draw(self, height: float) -> list[str]:
        shapes = []
        for power in range(self.low, self.high + 1):
            x, label = self.x(2.0**power), f"{2**power}x" if power >= 0 else f"1/{2**-power}"
            shapes.append(box(x - 0.5, TOP - 4, 1, height - TOP, "#ddd" if power else "#333"))
            shapes.append(text(x, TOP - 10, label, "middle"))
        return shapes


def draw_row(row: Row, top: float, axis: Axis) -> list[str]:
    label, cells = row
    shapes = [text(LEFT - 10, top + BAR * len(cells) / 2 + 4, label, "end")]
    for k, (name, cell) in enumerate(cells.items()):
        y, origin = top + k * BAR, axis.x(1)
        end = origin if isinstance(cell, str) else axis.x(cell)
        shapes.append(box(min(origin, end), y, abs(end - origin), BAR - 1, COLOURS[name]))
        figure = cell if isinstance(cell, str) else f"{cell:.2f}"
        shapes.append(text(max(origin, end) + 3, y + BAR - 1, figure, size=8))
    return shapes


def chart(results: Results) -> str:
    """Shows the large size if it was measured, else the smallest."""
    compilers, size = [name for name in results.compilers() if name != BASELINE], results.sizes()[0]
    rows = rows_of(results, compilers, size)
    pitch = max(BAR * len(compilers), 12) + GAP
    axis, height = Axis(rows), TOP + pitch * len(rows) + GAP
    title = f"Speed-up over clang {BASELINE} (size: {size})"
    shapes = [box(0, 0, WIDTH, height, "white"), text(LEFT, 22, title, size=15), *axis.draw(height)]
    for k, name in enumerate(compilers):
        shapes += [box(LEFT + 100 * k, 33, 12, 12, COLOURS[name])]
        shapes += [text(LEFT + 100 * k + 17, 44, name)]
    for k, row in enumerate(rows):
        shapes += draw_row(row, TOP + k * pitch, axis)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" role="img">'
    )
    return "\n".join([opening, f"<title>{title}</title>", *shapes, "</svg>", ""])

"""A system as a block diagram, in plain coordinates. They run right and down, and a block is about one wide."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core.decisions.together.structure import Gate

BLOCK_WIDTH, BLOCK_HEIGHT = 1.0, 0.42
_GAP, _RAIL, _VOTE = 0.16, 0.14, 0.5
_ROW_GAP = 0.1
_WIDEST = 7.0
_MOST_COPIES = 4

Point = tuple[float, float]


class Block(NamedTuple):
    left: float
    top: float
    design: int


class Label(NamedTuple):
    middle: Point
    text: str


class Figure(NamedTuple):
    """Wires come in at the left and leave at the right, both at the height `port`."""

    width: float
    height: float
    port: float
    blocks: Sequence[Block] = ()
    wires: Sequence[Sequence[Point]] = ()
    labels: Sequence[Label] = ()

    def with_inner(self, inner: "Figure", left: float, top: float) -> "Figure":
        def moved(point: Point) -> Point:
            return point[0] + left, point[1] + top

        return self._replace(
            blocks=[*self.blocks, *(Block(*moved(block[:2]), block.design) for block in inner.blocks)],
            wires=[*self.wires, *(list(map(moved, wire)) for wire in inner.wires)],
            labels=[*self.labels, *(Label(moved(label.middle), label.text) for label in inner.labels)],
        )

    def with_wire(self, *points: Point) -> "Figure":
        return self._replace(wires=[*self.wires, points])


class Diagram(NamedTuple):
    figure: Figure
    names: Sequence[str]
    """Of each design, like the next two."""
    values: Sequence[str]
    shares: Sequence[float]
    """Of the system's risk."""
    caption: str = ""


def _in_a_row(parts: Sequence[Figure]) -> Figure:
    port = max(part.port for part in parts)
    height = port + max(part.height - part.port for part in parts)
    row, left = Figure(sum(part.width + _GAP for part in parts) - _GAP, height, port), 0.0
    for part in parts:
        row = row.with_inner(part, left, port - part.port)
        row = row.with_wire((left - _GAP, port), (left, port)) if left else row
        left += part.width + _GAP
    return row


def _in_series(parts: Sequence[Figure], room: float) -> Figure:
    """A long chain goes on in the next row, as a sentence does."""
    lines: list[list[Figure]] = [[]]
    if sum(part.width + _GAP for part in parts) - _GAP <= room:
        return _in_a_row(parts)
    for part in parts:
        if lines[-1] and sum(each.width + _GAP for each in lines[-1]) + part.width > room - 3 * _RAIL:
            lines.append([])
        lines[-1].append(part)
    rows = list(map(_in_a_row, lines))
    width, gap = max(row.width for row in rows) + 3 * _RAIL, 2 * _ROW_GAP
    whole = Figure(width, sum(row.height + gap for row in rows) - gap, rows[0].port)
    lead_in, top = [(0.0, whole.port)], 0.0
    for row in rows:
        level, end = top + row.port, _RAIL + row.width
        whole = whole.with_inner(row, _RAIL, top).with_wire(*lead_in, (lead_in[-1][0], level), (_RAIL, level))
        top += row.height + gap
        lead_in = [(end, level), (end + _RAIL / 2, level), (end + _RAIL / 2, top - gap / 2), (_RAIL / 3, top - gap / 2)]
    riser = width - _RAIL / 2
    return whole.with_wire(lead_in[0], (riser, lead_in[0][1]), (riser, whole.port), (width, whole.port))


def _side_by_side(parts: Sequence[Figure], vote: str) -> Figure:
    inner, height = max(part.width for part in parts), sum(part.height + _ROW_GAP for part in parts) - _ROW_GAP
    right = inner + 2 * _RAIL
    port = (parts[0].port + height - parts[-1].height + parts[-1].port) / 2
    whole, top = Figure(right + _VOTE * bool(vote) * (1 + len(vote) // 9), height, port), 0.0
    for part in parts:
        left, level = _RAIL + (inner - part.width) / 2, top + part.port
        whole = whole.with_inner(part, left, top).with_wire((0, port), (0, level), (left, level))
        whole = whole.with_wire((left + part.width, level), (right, level), (right, port), (whole.width, port))
        top += part.height + _ROW_GAP
    return whole._replace(
        labels=[*whole.labels, Label(((right + whole.width) / 2, port - 0.08), vote)] if vote else whole.labels
    )


def _figure(part: Gate | int, room: float) -> Figure:
    if not isinstance(part, Gate):
        return Figure(BLOCK_WIDTH, BLOCK_HEIGHT, BLOCK_HEIGHT / 2, [Block(0, 0, part)])
    needed, count = part.needed, len(part.parts)
    if count > _MOST_COPIES and len(set(part.parts)) == 1:
        return _side_by_side([_figure(part.parts[0], room - 2 * _RAIL - 2 * _VOTE)], f"{needed} of {count} alike")
    if needed == count:
        return _in_series([_figure(inner, room - 3 * _RAIL) for inner in part.parts], room)
    vote = f"{needed} of {count}" if needed > 1 else ""
    return _side_by_side([_figure(inner, room - 2 * _RAIL - _VOTE * bool(vote)) for inner in part.parts], vote)


def laid_out(gate: Gate) -> Figure:
    """With a margin, and a lead at each end."""
    inner = _figure(gate, _WIDEST)
    whole = Figure(inner.width + 2 * _GAP, inner.height + 0.04, inner.port + 0.02).with_inner(inner, _GAP, 0.02)
    return whole.with_wire((0, whole.port), (_GAP, whole.port)).with_wire(
        (whole.width - _GAP, whole.port), (whole.width, whole.port)
    )

"""A table of figures with their limits, as text and as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True)
class Summary:
    title: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    """Each begins with the name of its figure."""
    notes: Sequence[str]

    def text(self) -> str:
        table = [self.head, *self.rows]
        name_width, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
        lines = ["  ".join([name.ljust(name_width), *map(str.rjust, cells, widths)]) for name, *cells in table]
        return "\n".join([self.title, *lines, *(f"Note: {note}" for note in self.notes)])

    def html(self) -> str:
        body = "".join(f"<tr>{_cells('th', row[:1])}{_cells('td', row[1:])}</tr>" for row in self.rows)
        table = f"<table><thead><tr>{_cells('th', self.head)}</tr></thead><tbody>{body}</tbody></table>"
        notes = "".join(f"<p><em>{escape(note)}</em></p>" for note in self.notes)
        return f"<div><p><strong>{escape(self.title)}</strong></p>{table}{notes}</div>"


def _cells(tag: str, texts: Sequence[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)

"""What to know before quoting a result."""

from typing import Literal, Self

NoteKind = Literal[
    "already-met",
    "consumer-risk",
    "convention",
    "extrapolation",
    "few-failures",
    "hyperprior-mean",
    "inexact",
    "jeffreys",
    "life-rises",
    "model-misfit",
    "negative-weights",
    "no-failures",
    "nominal-coefficient",
    "plug-in",
    "pooled",
    "poor-mixing",
    "prior-adds",
    "prior-conflict",
    "prior-decides",
    "range-decides",
    "reading",
    "vague-prior",
]


class Note(str):
    """A sentence for people, with a `kind` for programs. The words may change between releases, and the kind stays."""

    kind: NoteKind

    def __new__(cls, kind: NoteKind, text: str) -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        return note

    def __reduce__(self) -> tuple[type[Self], tuple[NoteKind, str]]:
        return type(self), (self.kind, str(self))

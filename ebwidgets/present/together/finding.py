"""An answer that rests on one study or several. The widgets, their summaries and the report all show it from this."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...core.basics.formats import sentence_case
from ...core.basics.jobs import Job
from ...core.basics.notes import Note
from ...core.decisions.together.fleet import Fleet
from ...review.joining import Part
from .. import acceleration
from ..basis import data_in_words, model_in_words, prior_in_words
from ..chart import Chart
from ..markup import Node
from ..verdicts import DOUBTFUL
from .diagram import Diagram


class Headline(NamedTuple):
    """The parts of one sentence."""

    subject: str
    lead: str
    value: str
    rest: str = ""

    def __str__(self) -> str:
        return f"{' '.join(filter(None, self))}."


class Finding(ABC):
    title: str
    views: Mapping[str, str]
    """The labels of its charts, by name."""
    parts: Sequence[Part]
    level: float
    time: float
    """The latest that it asks of its parts."""
    headline: Headline
    sentences: list[str]
    verdict: str | None = None
    needs_prior = False
    """Whether the data alone could not show the requirement."""
    fleet: Fleet | None = None
    """The units that it speaks of, if they are not the studies' own."""

    @abstractmethod
    def chart(self, view: str) -> Job[Chart]: ...

    @abstractmethod
    def table(self) -> Node: ...

    def diagram(self) -> Diagram | None:
        return None

    def own_notes(self) -> Iterator[Note]:
        yield from ()

    @property
    def how_they_join(self) -> str:
        names = [part.name for part in self.parts if part.is_classical]
        if len(names) < 2:
            return " ".join(note for part in self.parts for note in part.how_it_joins)
        who = listed(names) if len(names) < len(self.parts) else "Both" if len(names) == 2 else "All"
        return f"{who} are classical studies, so they join with Jeffreys' prior."

    def notes(self) -> Job[list[str]]:
        """Its own, and then those of each part."""
        found: list[str] = list(self.own_notes())
        for index, part in enumerate(self.parts):
            yield index / len(self.parts)
            lead = f"{part.name}: " if len(self.parts) > 1 else ""
            found += [lead + note for note in part.notes(self.time, self.level)]
        return found

    def badge(self, notes: Sequence[str]) -> tuple[str, str]:
        """The verdict's tone and words."""
        if self.verdict == "shown" and self.needs_prior:
            return "doubtful", "Shown only with the prior"
        return DOUBTFUL if self.verdict == "shown" and notes else (str(self.verdict), sentence_case(str(self.verdict)))

    def basis(self, part: Part) -> str:
        """What one part's posterior rests on."""
        snapshot = part.at(self.time, self.level)
        said = [f"{model_in_words(snapshot)}.", acceleration.assumed(snapshot)]
        said += [f"{sentence_case(data_in_words(snapshot))}.", f"Prior: {prior_in_words(snapshot)}."]
        return " ".join(filter(None, said))


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def told_apart(parts: Sequence[Part]) -> list[Part]:
    """Studies that share a title get numbers."""
    names = [part.name for part in parts]
    return [
        part._replace(name=f"{part.name} ({names[: index + 1].count(part.name)})")
        if names.count(part.name) > 1
        else part
        for index, part in enumerate(parts)
    ]

"""What any reading can take for granted of its headers."""

from collections.abc import Iterator

from ..columns import Columns
from ..evidence import Evidence
from ..header_wording import is_plainly_a_count, is_plainly_a_life, names_a_measure, names_a_pause
from ..questions import Choice, Doubt
from ..roles import ROLES
from ..vocabulary import folded

_LIVES = ("time", "duration", "exposure", "failure_time")


def on_guessed_headers(columns: Columns, evidence: Evidence) -> Iterator[Doubt]:
    """A role that rests on a word or two of a header, or a time whose header has other words that may matter."""
    guessed = {
        _role(columns, index): columns.labels[index]
        for index in columns.used
        if index not in columns.named and _is_a_guess(columns, index)
    }
    if guessed:
        names = {role: name.lower() for role, name in ROLES.items()}
        names |= {"time": "time that each unit ran"} if evidence.has_whole_groups else {}
        said = " and ".join(f"“{label}” for the {names[role]}" for role, label in guessed.items())
        is_one = len(guessed) == 1
        yield Doubt(
            f"The reading takes {said}, which {'its header leaves' if is_one else 'their headers leave'} open.",
            (
                Choice("That is right", {"columns": guessed}),
                *(Choice(f"Leave “{label}” out", {"ignore": [label]}) for label in guessed.values()),
            ),
        )


def on_a_header_with_no(columns: Columns) -> Iterator[Doubt]:
    """A header such as "No failure" can be short for their number, or mark the rows that have none."""
    index = columns.read_as("failures")
    if index is not None and index not in columns.named and folded(columns.labels[index]) in ("no failure", "no fault"):
        yield Doubt(f"“{columns.labels[index]}” was read as the number of failures, but may mark the rows with none.")


def _role(columns: Columns, index: int) -> str:
    is_counted = columns.role[index] == "failed" and index != columns.status
    return "failures" if is_counted else columns.role[index]


def _is_a_guess(columns: Columns, index: int) -> bool:
    role, name = _role(columns, index), columns.table.names[index]
    if role in _LIVES:
        return bool(name) and not is_plainly_a_life(name)
    return index in columns.guessed and role in ROLES and role != "status" and not is_plainly_a_count(name)


def on_other_times(columns: Columns) -> Iterator[Doubt]:
    """A column with a time unit may be the life, if the one that was read has none, has another or is always less."""
    time = columns.read_as("time")
    if time is None or time in columns.named:
        return
    label, unit = columns.labels[time], columns.header(time).unit
    if names_a_pause(label):
        yield Doubt(
            f"“{label}” was read as a time in service, but seems to be how long a stop lasted.",
            (columns.left_out(time), columns.as_role(time, "time", "It is the time in service")),
            is_grave=True,
        )
    for index in columns.with_role(""):
        other = columns.header(index)
        if (
            other.guess != "time"
            or not other.unit
            or not columns.is_numeric(index)
            or names_a_measure(columns.labels[index])
        ):
            continue
        is_later = other.unit == unit and (columns.values(index) > columns.values(time)).all()
        between = Choice("It is their difference", {"columns": {"time": columns.labels[index], "start_meter": label}})
        if is_later or other.unit != unit:
            yield Doubt(
                f"The time was taken from “{label}”, and not from “{columns.labels[index]}”.",
                (columns.as_role(index, "time"), columns.as_role(time, "time"), *[between] * bool(is_later)),
                is_grave=bool(is_later) or not unit,
            )

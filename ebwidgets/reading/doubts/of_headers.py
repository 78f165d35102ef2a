"""What any reading can take for granted of its headers."""

from collections.abc import Iterator, Mapping

from .. import statements
from ..columns import Columns
from ..evidence import AGES, COUNTING, TIMES, Evidence
from ..header_wording import (
    is_plainly_a_count,
    is_plainly_a_life,
    names_a_measure,
    names_a_pause,
    unread_beside_a_count,
    unread_beside_a_date,
    unread_beside_a_time,
    unread_factor,
)
from ..questions import Choice, Doubt
from ..roles import DATED, ROLES
from ..vocabulary import folded

_LIVES = ("time", "duration", "exposure", "failure_time")


def guessed_headers(columns: Columns) -> dict[str, str]:
    """By their roles. Each rests on a word or two, or is a time whose header has other words that may matter."""
    return {
        _role(columns, index): columns.labels[index]
        for index in columns.used
        if index not in columns.named and _is_a_guess(columns, index)
    }


def as_taken(roles: Mapping[str, str], evidence: Evidence) -> str:
    names = {role: name.lower() for role, name in ROLES.items()} | {"units": "units"}
    names |= {"time": "time that each unit ran"} if evidence.has_whole_groups else {}
    *first, last = (f"“{label}” for the {names[role]}" for role, label in roles.items())
    return f"{', '.join(first)} and {last}" if first else last


def on_guessed_headers(columns: Columns, evidence: Evidence) -> Iterator[Doubt]:
    if guessed := guessed_headers(columns):
        their_headers = "its header leaves" if len(guessed) == 1 else "their headers leave"
        yield Doubt(
            f"The reading takes {as_taken(guessed, evidence)}, which {their_headers} open.",
            (
                Choice("That is right", {"columns": guessed}),
                *(Choice(f"Leave “{label}” out", {"ignore": [label]}) for label in guessed.values()),
            ),
        )


def on_unread_parts(columns: Columns, example: str) -> Iterator[Doubt]:
    """Each word of a header that was read is plain for its role, or is quoted. `example` says how a row was read."""
    parts = {columns.labels[index]: part for index in columns.used if (part := _unread_part(columns, index))}
    if parts:
        said = " and ".join(f"“{part}” in “{label}”" for label, part in parts.items())
        yield Doubt(f"The reading takes no account of {said}. {example}")


def _unread_part(columns: Columns, index: int) -> str:
    name, role = columns.table.names[index], _role(columns, index)
    if index == columns.status:
        return _entry_against_the_codes(name, columns.meaning)
    if role in (*TIMES, *AGES, "cumulative_time"):
        return "" if columns.options.time_unit else unread_factor(name) or unread_beside_a_time(name)
    if role in DATED:
        return unread_beside_a_date(name, is_of_a_failure=role == "end_date")
    return unread_beside_a_count(name, is_named=index in columns.named) if role in COUNTING else ""


def _entry_against_the_codes(name: str, meaning: Mapping[str, str]) -> str:
    """Of a key, as in "Censored (1 = failed)"."""
    for entry in statements.KEY.finditer(folded(name)):
        said = statements.as_an_outcome(entry[2])
        if said and meaning.get(entry[1], said) != said:
            return entry[0].strip()
    return ""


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

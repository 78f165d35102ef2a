"""The rule of the reader: no column goes unaccounted for.

A column that was not read is plainly harmless, or it is named to the user. If it can fill a role, the reader asks.
If it splits the rows into groups, or is unknown beside a layout that has always been read so, a call gets a note
on every estimate, and a widget asks. Words and dates are judged in `doubts`.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..core.basics.notes import Note
from . import retelling
from .columns import Columns
from .doubts.of_headers import as_taken, guessed_headers, on_guessed_headers, on_other_times, on_unread_parts
from .doubts.of_rows import of_repeated_names
from .doubts.of_words import on_unread_words
from .evidence import AGES, COUNTING, HARMLESS, TIMES, Evidence, is_named_as_a_count
from .layouts.layout import Reading
from .questions import Choice, Doubt, Question, Topic, how_to_settle, offer, unsettled
from .roles import DISPLACED, ROLES, STATUS_ROLES
from .selection import one_level
from .vocabulary import PLAIN_STATUS

_NO_AMOUNTS = ("unit_id", "label", "group", "mode", DISPLACED)
"""Roles whose numbers only name things, or that the user has passed over."""


def _quoted(labels: Iterable[str]) -> str:
    return ", ".join(f"“{label}”" for label in labels)


class Account:
    def __init__(self, columns: Columns, reading: Reading, time_unit: str, total_failures: int | None) -> None:
        self._columns, self._reading, self._time_unit = columns, reading, time_unit
        self._evidence = Evidence(columns, reading, total_failures)
        self.pooled: list[int] = []
        """The columns that split the rows into groups, which were pooled."""
        self.unknown: list[int] = []
        self._other_readings: list[Note] = []
        self._doubts: dict[int, tuple[str, list[Choice]]] = {}
        """The cause and the choices for each column that must be asked about, but may well not matter."""
        self._settle(on_other_times(columns))
        for index in range(len(columns.labels)):
            if index not in columns.used:
                self._judge(index)
        self.unknown += [index for index in self._evidence.passed_over() if index not in self.unknown]
        self._judge_dates()
        if self._doubts:
            cause, choices = next(iter(self._doubts.values()))
            labels = [columns.labels[index] for index in self._doubts]
            words = "Pool all the rows, and leave out" if self.pooled else "Leave out"
            all_at_once = Choice(f"{words} {_quoted(labels)}", {"ignore": labels})
            answers = (*choices, *[all_at_once] * (len(labels) > 1))
            raise unsettled(cause, Question(topic=Topic.COLUMNS, choices=answers, is_about_the_rest=True))
        self._settle(
            [
                *reading.doubts,
                *(on_guessed_headers(columns, self._evidence) if columns.options.asks_always else ()),
                *(of_repeated_names(columns) if self._evidence.are_rows_separate else ()),
                *on_unread_parts(columns, self._example),
                *on_unread_words(columns, self._evidence, self._how_a_row_was_read),
            ]
        )

    def _how_a_row_was_read(self, row: int) -> str:
        return retelling.in_a_note(self._reading, self._time_unit, row, self._evidence.rows_with_failures[row])

    @cached_property
    def _example(self) -> str:
        """A row with a failure shows the most."""
        return self._how_a_row_was_read(int(self._evidence.rows_with_failures.argmax()))

    def _settle(self, doubts: Iterable[Doubt]) -> None:
        columns = self._columns
        is_guessed = bool(columns.guessed.keys() & columns.used)
        for doubt in doubts:
            if doubt.choices and (columns.options.asks_always or (doubt.is_grave and is_guessed)):
                raise offer(doubt.cause, *doubt.choices)
            self._other_readings.append(Note("reading", doubt.cause + how_to_settle(doubt.choices)))

    def _judge(self, index: int) -> None:
        columns = self._columns
        levels, label = columns.levels(index), columns.labels[index]
        if not levels.max():
            return
        role = self._evidence.role(index, levels)
        if index in columns.ignored:
            self.pooled += [index] * self._evidence.splits(index, role, levels)
            return
        if role == "failure_time" and self._evidence.has_whole_groups:
            return  # The layout has its own doubt about it.
        may_count = self._evidence.may_count_the_units(index, role)
        # Units that all ran equally long are in proportion to their exposure, and yet do not repeat it.
        counts_them = may_count and (is_named_as_a_count(label) or label.endswith("s"))
        if role in HARMLESS or (self._evidence.is_redundant(index, role) and not counts_them):
            return
        if may_count:
            self._doubt_the_exposure(index)
            return
        if choices := self._roles_that_it_can_fill(index, role):
            raise offer(f"Column {label!r} was not read, and may change the answer.", *choices, columns.left_out(index))
        if self._evidence.splits(index, role, levels):
            self._pool(index, role)
            self.unknown += [index] * self._evidence.may_hold_counts(index, role)
        elif (columns.is_numeric(index) or role in TIMES or columns.role[index] == "share") and role not in _NO_AMOUNTS:
            self.unknown.append(index)
            if self._reading.asks_about_the_rest or columns.options.asks_always:
                choices = [*self._roles_that_are_missing(index), columns.left_out(index)]
                self._doubts[index] = f"Column {label!r} varies, and may change the answer.", choices

    def _pool(self, index: int, role: str) -> None:
        label = self._columns.labels[index]
        self.pooled.append(index)
        may_name_systems = self._evidence.may_name_systems(index)
        if may_name_systems:
            said = f"Each row was read as a unit of its own, but “{label}” may name systems, repaired or seen again."
            said += how_to_settle([self._columns.as_systems(index)]) * (not self._columns.options.asks_always)
            self._other_readings.append(Note("reading", said))
        if self._columns.options.asks_always:
            ways = self._ways_with_groups(index, role, may_name_systems)
            self._doubts[index] = f"Column {label!r} splits the rows into groups.", ways

    def _doubt_the_exposure(self, index: int) -> None:
        columns, label = self._columns, self._columns.labels[index]
        cause = f"Each row was read as one unit, but “{label}” may count units."
        self._other_readings.append(Note("reading", cause))
        # A table whose headers had to be guessed has not always been read so.
        has_unknown_header = any(not columns.header(read).role for read in columns.used)
        is_guessed = columns.guessed.keys() & columns.used or (
            has_unknown_header and self._evidence.is_worded_as_survivors(index)
        )
        if self._reading.asks_about_the_rest or columns.options.asks_always or is_guessed:
            can_be_all = bool((columns.values(index) >= self._reading.columns["failures"]).all())
            as_units = [columns.as_role(index, "units")] if can_be_all else []
            self._doubts[index] = cause, [*as_units, columns.as_survivors(index), columns.left_out(index)]

    def _judge_dates(self) -> None:
        """A date of entering service and a later one give an age, which may not be the time that was read."""
        columns = self._columns
        starts, ends = columns.with_role("start_date"), columns.with_role("date")
        time = columns.read_as("time")
        if not starts or not ends or self._evidence.failed is None or time is None or time in columns.named:
            return
        start, end = columns.labels[starts[0]], columns.labels[ends[-1]]
        cause = f"The age was taken from “{columns.labels[time]}”, and not from the dates in “{start}” and “{end}”."
        self._other_readings.append(Note("reading", cause))
        if columns.options.asks_always:
            by_dates = Choice("Take it from the dates", {"columns": {"start_date": start, "end_date": end}})
            self._doubts[ends[-1]] = cause, [by_dates, columns.left_out(ends[-1], "Leave the dates out")]

    def _roles_that_are_missing(self, index: int) -> Iterator[Choice]:
        """Trials have no time, and an exposure may have no units."""
        columns, read = self._columns, self._reading.columns
        if set(read) == {"units", "failures"}:
            yield columns.as_role(index, "time")
            if columns.holds_counts(index) and (columns.values(index) >= read["failures"]).all():
                yield columns.as_role(index, "units")
        elif (
            self._evidence.has_failures is not None
            and "units" not in columns.used.values()
            and columns.holds_counts(index)
        ):
            yield columns.as_role(index, "units")

    def _ways_with_groups(self, index: int, role: str, may_name_systems: bool) -> list[Choice]:
        columns = self._columns
        if role == "mode":
            some = columns.as_role(index, "status", "Choose the modes that count")
            return [some, columns.left_out(index, "Count every mode")]
        as_stress = columns.as_role(index, "stress", "It is the stress of an accelerated test")
        return [
            *[as_stress] * (columns.role[index] == "condition"),
            *[columns.as_systems(index)] * may_name_systems,
            *one_level(columns, index),
            columns.left_out(index, "Pool all the rows"),
        ]

    def _roles_that_it_can_fill(self, index: int, role: str) -> list[Choice]:
        columns, read = self._columns, self._reading.columns
        as_status = self._evidence.failed is not None and (
            role in STATUS_ROLES[:-1] or (role != "group" and columns.codes(index) <= PLAIN_STATUS)
        )
        # Beside dates, a reason for each removal can say that some were no failures.
        is_a_reason = "end_date" in columns.used.values() and columns.header(index).guess == "status"
        if (
            as_status
            or (not role and columns.status in columns.guessed and columns.says_yes_or_no(index))
            or (is_a_reason and columns.status is None)
            or (role in STATUS_ROLES[:-1] and columns.codes(index) <= {"0", "1", "true", "false", "f", "s"})
        ):
            return [columns.as_role(index, "status")]
        if role in COUNTING or role in AGES or (role == "end_date" and "failed" not in read):
            offered = "count" if "failed" in read and role in COUNTING else columns.role_as_offered(index)
            return [columns.as_role(index, offered if offered in ROLES else "units")]
        if role == "exposure" and "units" in read:
            return [columns.as_role(index, "exposure")]
        if role not in ("", DISPLACED, *TIMES) or self._evidence.failed is None or self._reading.rows is not None:
            return []
        values, time = columns.values(index), read["time"]
        if role != DISPLACED and self._evidence.looks_like_counts(index, values):
            return [columns.as_role(index, "count")]
        if not self._evidence.looks_like_earlier_ages(index, values, time):
            return []
        read_time = columns.read_as("time")
        if read_time is not None and (columns.filled(index) == self._evidence.failed).all():
            both = {"failure_time": columns.labels[index], "suspension_time": columns.labels[read_time]}
            return [Choice("It says when each failure came", {"columns": both}), columns.as_role(index, "last_good")]
        roles = ["entered", "last_good"]
        if columns.filled(index).all():
            roles += ["start_meter", "time"] if not role and columns.header(index).unit else ["start_meter"]
        return [columns.as_role(index, one) for one in roles]

    def notes(self) -> Iterator[Note]:
        labels = self._columns.labels
        if self.pooled:
            names = _quoted(labels[index] for index in self.pooled)
            yield Note("pooled", f"Rows that differ in {names} are treated as one population.")
        yield from self._other_readings
        yield from self._read_back()

    def _read_back(self) -> Iterator[Note]:
        """A table that the reader does not know whole is told back, so that its owner can see what was assumed."""
        columns = self._columns
        roles = {} if columns.options.asks_always else guessed_headers(columns) | self._roles_with_more_to_them()
        unknown = [columns.labels[index] for index in self.unknown[:8]]
        taken = [f"takes {as_taken(roles, self._evidence)}"] if roles else []
        taken += [f"leaves out {_quoted(unknown)}"] * bool(unknown)
        if taken:
            is_told_already = any(self._example in note for note in self._other_readings)
            yield Note("reading", f"The reading {', and '.join(taken)}." + f" {self._example}" * (not is_told_already))

    def _roles_with_more_to_them(self) -> dict[str, str]:
        """Naming the columns of groups does not say whether they share their units, or replace those that fail."""
        columns = self._columns
        is_settled = columns.options.replacement is not None or columns.options.failed_at
        if is_settled or self._evidence.has_failures is None or not {"time", "units"} <= set(columns.used.values()):
            return {}
        unknown = [index for index in columns.named if not columns.header(index).role]
        return {columns.named[index]: columns.labels[index] for index in unknown}

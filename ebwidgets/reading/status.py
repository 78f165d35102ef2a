"""Which rows failed: the column that says so, and what its codes mean."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.errors import Fault
from . import cells, wording
from .columns import Columns
from .headers import header
from .questions import Choice, Topic, Unsettled, ask, lacking_a_layout
from .roles import STATUS_ROLES
from .vocabulary import STATUS_WORDS, spaced

_MOST_CODES, _LONGEST_QUOTED = 50, 40
_MOST_FAILING = 0.7
"""The share of the rows beyond which a bare code is not suggested for the failures."""


class Status(NamedTuple):
    codes: list[str]
    """Of each distinct cell. That of a blank is empty."""
    meaning: dict[str, str]
    """Of each code: "failure" or "suspension"."""
    positions: Array
    """Of each row among the distinct cells."""

    def rows_with(self, chosen: list[bool]) -> Array:
        rows: Array = np.array(chosen)[self.positions]
        return rows

    @property
    def failed(self) -> Array:
        return self.rows_with([self.meaning.get(code) == "failure" for code in self.codes])

    def marked(self, *kinds: str) -> Array:
        """Which rows have a word of one of these kinds, such as "left" or "end"."""
        return self.rows_with([cells.kind_of(code) in kinds for code in self.codes])


def _told(columns: Columns) -> set[str]:
    given = columns.options.failed_code
    return set() if given is None else set(map(cells.code, given if isinstance(given, list | tuple | set) else [given]))


def _has_group_sizes(columns: Columns) -> bool:
    passed = [code for index in columns.with_role("censored") for code in columns.codes(index)]
    return columns.has("units", "survivors", "at_risk") or any(x.isdigit() and x not in ("0", "1") for x in passed)


def _counts_passes(columns: Columns) -> bool:
    """Numbers such as 1 and 2 can be codes, and larger ones cannot."""
    index = columns.with_role("censored")[0]
    return columns.holds_counts(index) and columns.values(index).max() > 3 and columns.options.failed_code is None


def _holding_the_codes(columns: Columns) -> int | None:
    """The one column that has the words which the user gave for a failure."""
    words = {code for code in _told(columns) if code and not cells.is_number(code)}
    candidates = columns.with_role(*STATUS_ROLES, "", "group", "label", "remark", "other") if words else []
    holding = [index for index in candidates if words & columns.codes(index)]
    return holding[0] if len(holding) == 1 else None


def status_column(columns: Columns) -> int | None:
    """A column named "failed" counts failures if it stands beside units, or goes above 1."""
    for named, role in columns.named.items():
        if role == "status":
            return named
    if (index := _holding_the_codes(columns)) is not None:
        return index
    if columns.options.failed_code is not None and columns.has("event", "status"):
        return columns.find("event", "status")
    for role in ("failures", "failed"):
        if (index := columns.find(role)) is not None and (codes := columns.codes(index)):
            if not any(map(cells.is_number, codes)):
                return index
            is_a_count = role == "failures" or _has_group_sizes(columns) or not codes <= {"0", "1"}
            if is_a_count:
                return None
    index = columns.find(*STATUS_ROLES)
    return None if index is not None and columns.role[index] == "censored" and _counts_passes(columns) else index


def status_of(columns: Columns, index: int) -> Status:
    """It asks if the codes can mean either."""
    label, (positions, found) = columns.labels[index], columns.table.distinct(index)
    if len(found) > _MOST_CODES:
        raise columns.ask(f"Column {label!r} has too many different values to be a status.", columns.left_out(index))
    codes, role = list(map(cells.code, found)), columns.role[index]
    meaning = cells.meanings(sorted(set(codes) - {""}), role if role in STATUS_ROLES else "status")
    meaning = {code: "failure" if word in ("interval", "left") else word for code, word in meaning.items()}
    if "none" in meaning and re.search("cens|zens", spaced(label)):
        meaning["none"] = "failure"  # No censoring, where under other headers it is no fault.
    status = Status(codes, meaning, positions)
    # A column can mark only one kind of row, and leave the others blank.
    has_blanks = bool(status.rows_with([not code for code in codes]).any())
    if has_blanks and not {"failure", "suspension"} <= set(meaning.values()):
        meaning[""] = ""
    columns.status, columns.meaning = index, meaning
    if columns.options.failed_code is not None:
        columns.meaning = _as_told(columns, label, meaning)
        return status._replace(meaning=columns.meaning)
    if not all(meaning.values()):
        asked = _which_code(label, status, list(_other_columns(columns, index)))
        # With no code for a survivor, it may be a log, a list of failures only, or no status at all.
        may_be_sound = [
            code for code in meaning if len(code) < 2 or code in STATUS_WORDS or wording.tells_of_routine(code)
        ]
        raise asked if may_be_sound or index in columns.named else lacking_a_layout(asked)
    return status


def _other_columns(columns: Columns, index: int) -> Iterator[Choice]:
    """The column in question may be a count, or another may say more of how each unit ended."""
    if columns.holds_counts(index) and columns.values(index).min() == 0 and columns.values(index).max() > 1:
        yield columns.as_role(index, "failures", "It counts the failures in each row")
    if columns.role[index] == "mode" and columns.filled(index).all():
        yield columns.left_out(index, f"“{columns.labels[index]}” says nothing of which failed")
    for other in columns.with_role("", "remark", "mode", *STATUS_ROLES[:-1]):
        texts = {spaced(columns.labels[other])} if columns.says_yes_or_no(other) else columns.codes(other)
        if other != index and any(map(wording.tells_of_a_failure, texts)):
            yield columns.as_role(other, "status", f"“{columns.labels[other]}” says which failed")


def _likely_failures(label: str, status: Status) -> list[list[str]]:
    """The lists of codes that may well be the failures, by their words or the header's."""
    sure = [code for code, word in status.meaning.items() if word == "failure"]
    unknown = [code for code, word in status.meaning.items() if not word and code not in ("", *cells.DASHES)]
    if all(len(code) == 1 or cells.is_number(code) or code in STATUS_WORDS for code in unknown) and len(unknown) > 1:
        if sure or len(unknown) > 2:
            return []
        yes = [code for code in unknown if STATUS_WORDS.get(code) == "yes"]
        if yes and (wording.tells_of_a_failure(spaced(label)) or wording.tells_of_replacing(spaced(label))):
            return [yes]
        shares = {code: status.rows_with([own == code for own in status.codes]).mean() for code in unknown}
        return [[code] for code in sorted(unknown, key=shares.__getitem__) if shares[code] < _MOST_FAILING]
    if confirmed := [code for code in unknown if re.search(r"(?<!not )\bconfirmed", code)]:
        return [sure + confirmed]
    suspects = sure + [code for code in unknown if not wording.tells_of_routine(code) and code not in ("n", "0")]
    plain = sure + [code for code in unknown if wording.tells_of_a_failure(code)]
    if status.meaning.get("") == "" and "suspension" in status.meaning.values():
        return [[*suspects, ""], *[suspects] * bool(suspects)]  # The survivors have a word of their own.
    if status.meaning.get("") == "" and plain not in (suspects, sure):
        return []  # Reasons for a removal, of which only some are known as failures. The others can be anything.
    has_survivors = len(suspects) < len(status.meaning)
    # Unless the column is one of modes, one of its unknown words may well be that for a survivor.
    likely = suspects if has_survivors or header(label).role == "mode" else plain
    return [likely] if likely else []


def _whole_answers(meaning: dict[str, str]) -> Iterator[Choice]:
    sure = [code for code, word in meaning.items() if word == "failure"]
    open_codes = [code for code, word in meaning.items() if not word and code]
    are_bare = any(cells.is_number(code) or STATUS_WORDS.get(code) in ("yes", "no") for code in open_codes)
    if len(open_codes) + len(sure) > 1 and not are_bare:
        yield Choice("Each unknown code is a failure", {"failed_code": sure + open_codes})
    all_say_no = {STATUS_WORDS.get(code) for code in open_codes} == {"no"}
    if not sure and (all_say_no or not any(cells.is_number(code) or code in STATUS_WORDS for code in open_codes)):
        yield Choice("None is a failure", {"failed_code": []})
    if open_codes and meaning.get("") == "" and "suspension" in meaning.values():
        yield Choice("Each unknown code is a failure, and so is a blank", {"failed_code": [*open_codes, ""]})


def _these_fail(codes: list[str]) -> Choice:
    quoted = " or ".join(f"“{code[:_LONGEST_QUOTED]}”" if code else "a blank" for code in codes)
    return Choice(f"A failure is {quoted}", {"failed_code": codes})


def _which_code(label: str, status: Status, others: Sequence[Choice]) -> Unsettled:
    meaning = status.meaning
    unknown = [code for code, word in meaning.items() if not word]
    cause = f"Column {label!r} has the codes {_listed(meaning)}, and sources differ on which is a failure."
    if any(meaning.values()):
        row = np.flatnonzero(status.rows_with([code == unknown[0] for code in status.codes]))[0] + 1
        what = f"has the code {unknown[0]!r}" if unknown[0] else "is blank"
        cause = f"Column {label!r} {what} in row {row}. Which code is a failure?"
    # No hint may turn a plain word for a failure into a suspension, or the other way round.
    sure = [code for code, word in meaning.items() if word == "failure"]
    answers = [repr(sure)] if len(sure) > 1 else list(map(_literal, sure or unknown))
    if len(unknown) > 2 and all(map(cells.is_number, unknown)):
        answers = [f"[{answer}]" for answer in answers]  # A lone number would leave the others open.
    likely = list(map(_these_fail, _likely_failures(label, status)))
    whole = [choice for choice in _whole_answers(meaning) if all(choice.arguments != x.arguments for x in likely)]
    return ask(cause, Topic.FAILED_CODE, " or ".join(answers), meaning, [*whole, *others], likely)


def _listed(meaning: dict[str, str]) -> str:
    return ", ".join(code or "blank" for code in meaning)


def _literal(code: str) -> str:
    return code if re.fullmatch(r"-?\d+", code) else repr(code)


def _codes_in_the_file(columns: Columns) -> set[str]:
    assert columns.status is not None
    whole = columns.table.before_selection or columns.table
    return {cells.code(cell) for cell in whole.distinct(columns.status)[1][:-1][:_MOST_CODES]} | set(columns.meaning)


def _as_told(columns: Columns, label: str, meaning: dict[str, str]) -> dict[str, str]:
    given, named = columns.options.failed_code, _told(columns)
    truths = {STATUS_WORDS.get(code) for code in named} & {"yes", "no"}
    present = {code for code in meaning if code in named or STATUS_WORDS.get(code) in truths}
    others = [code for code, word in meaning.items() if code not in present and word != "suspension"]
    is_list = isinstance(given, list | tuple | set)
    if is_list or not any(map(cells.is_number, others)):
        # A code that no row has is a slip, unless its rows were not chosen or nothing else can be a failure.
        is_settled = named <= _codes_in_the_file(columns) or bool(present and not is_list) or not others
    else:
        is_settled = len(others) < 2
    if not is_settled:
        cause = f"Column {label!r} has the codes {_listed(meaning)}, which leaves more than one beside {given!r}."
        if not present:
            cause = f"Column {label!r} has the codes {_listed(meaning)}, and not {given!r}."
        raise ask(cause, Topic.FAILED_CODE, "a list of the codes for a failure", meaning, _whole_answers(meaning))
    return {code: "failure" if code in present else "suspension" for code in meaning}


def read_status(columns: Columns, index: int) -> Status:
    """The same, as part of the reading."""
    status = status_of(columns, index)
    columns.answers.take("failed_code")
    columns.used[index] = "failed"
    is_missing = np.array([code not in status.meaning for code in status.codes])
    columns.mark(index, is_missing, Fault("missing.", "Say whether the unit failed."))
    said = (
        f"{code.upper() if len(code) == 1 else code or 'a blank'} is a {word}" for code, word in status.meaning.items()
    )
    columns.table.remarks.append(", ".join(said))
    return status

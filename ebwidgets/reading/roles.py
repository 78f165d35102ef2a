"""The role of each column: from its header, from its cells, and from what the user says."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.errors import DataError
from . import cells, dates
from .header_wording import names_an_aim, plainly_asks_if_it_failed
from .headers import NAMING, header, with_parted_words
from .options import ColumnName
from .questions import Choice, Topic, Unsettled, ask
from .table import SAMPLE, Table
from .vocabulary import STATUS_WORDS, folded, spaced

ROLES = {
    "time": "Time",
    "units": "Units or demands",
    "failures": "Failures",
    "cumulative_failures": "Failures so far",
    "survivors": "Survivors",
    "status": "Status",
    "count": "Count",
    "exposure": "Total time of the row",
    "failure_time": "Failure time",
    "suspension_time": "Suspension time",
    "stress": "Stress",
    "duration": "Length of a step",
    "last_good": "Last seen working",
    "entered": "Age at entry",
    "start_meter": "Meter when new",
    "unit_id": "Repaired system",
    "start_date": "Date in service",
    "end_date": "Date of failure",
    "removal_date": "Date removed or last seen",
    "cumulative_time": "Running clock",
}
"""Those that a user can give to a column, with their names on screen."""
STATUS_ROLES = ("event", "failed", "censored", "status", "mode")
"""From the one that says most of what its codes mean."""
DATED = ("date", "start_date", "end_date", "removal_date")
"""The roles of any column of dates."""
DISPLACED = "displaced"
"""The role of a column whose own was given to another."""

_TIMES = {"time", "failure_time", "exposure", "cumulative_time", "read_out", "until"}
_DATES = {"start_date", "end_date", "removal_date"}
_KINDS = {
    "time": _TIMES - {"time"} | {"suspension_time"},
    "units": {"survivors"},
    "status": {"failures"},
    "failures": {"cumulative_failures"},
}
_RIVALS = {
    **dict.fromkeys(("time", "failure_time", "exposure", "cumulative_time"), _TIMES | _DATES),
    **dict.fromkeys(_DATES, _TIMES | {"duration"}),
    **dict.fromkeys(("units", "count"), frozenset({"units", "count", "at_risk"})),
    **dict.fromkeys(("last_good", "entered", "start_meter"), frozenset({"interval"})),
    "suspension_time": {"time"},
    "status": set(STATUS_ROLES) - {"mode"},
    "failures": {"failed", "cumulative_failures"},
    "cumulative_failures": {"failed", "failures"},
}
"""Naming a role takes it, and these, from the columns whose headers suggest them."""
_OUTCOMES = {"failures", "cumulative_failures", "survivors", *STATUS_ROLES}
_NOT_GUESSED_BESIDE = {
    **dict.fromkeys(("time", "failure_time", "exposure"), _TIMES | {"duration", "suspension_time", "start_date"}),
    "failures": _OUTCOMES - {"survivors"} | {"failure_time"},
    "failed": _OUTCOMES - {"survivors"} | {"failure_time", "end_date"},
    "survivors": _OUTCOMES | {"failure_time"},
    "status": _OUTCOMES | {"failure_time", "end_date"},
    "units": {"units", "count", "at_risk", *STATUS_ROLES},
    "last_good": {"last_good", "interval"},
    "entered": {"entered", "interval"},
}
_MAY_BE_EMPTY = {"failures", "failed", "failure_time", "suspension_time", "censored", "until", "time", *_DATES}
_YEAR = re.compile(r"(?<![a-z])(year|yr)(?![a-z])|jahr(?!e)|年")
_DATE = re.compile(r"(?<![a-z])(?<!to[ _])date(?![a-z])|datum|日期")
_FAILURE_DATE = re.compile(r"fail|fault|defect|claim|rma|return|ausfall|defekt|失效|故障")
_REMOVAL_DATE = re.compile(r"remov|retire|decommission|explant|scrap|\b(end|stop|out|until|to)\b|last seen|ausbau|ende")
_START_DATE = re.compile(
    r"install|commission|service(?!able)|start|ship|deliver|sale|sold|implant|deploy|fitted|from|einbau|inbetrieb"
)


def about_columns(table: Table, cause: str, *choices: Choice) -> Unsettled:
    labels = table.labels
    example = "{'time': …, 'status': …} or {'time': …, 'units': …, 'failures': …}"
    return ask(f"{cause} The columns are {', '.join(map(repr, labels[:12]))}.", Topic.COLUMNS, example, labels, choices)


def index_of(table: Table, name: ColumnName) -> int:
    for index, label in enumerate(table.labels):
        if name == index or folded(name) == folded(label):
            return index
    raise about_columns(table, f"There is no column {name!r}.")


def refined(chosen: Mapping[str, ColumnName]) -> dict[str, ColumnName]:
    """One answer gives a column a broad role, such as the time, and a later one can say which kind it is."""
    return {
        role: name
        for role, name in chosen.items()
        if not any(chosen.get(kind) == name for kind in _KINDS.get(role, ()))
    }


def _date_role(name: str) -> str:
    words = spaced(name)
    kinds = ((_FAILURE_DATE, "end_date"), (_REMOVAL_DATE, "removal_date"), (_START_DATE, "start_date"))
    if re.search(r"warranty (end|exp)|\b(due|plan)", words):
        return "date"
    return next((role for pattern, role in kinds if pattern.search(words)), "date")


def holds_calendar_years(table: Table, index: int) -> bool:
    if not _YEAR.search(folded(table.names[index])):
        return False
    years = [cells.number(cell).read(None) for cell in table.sample(index)]
    return bool(years) and all(1900 <= year <= 2100 for year in years)


def _is_another_symbol(table: Table, index: int, numbers: Array) -> bool:
    """In a fatigue test, R is a ratio of stresses and Nf a life, and neither counts failures."""
    name = folded(table.names[index])
    if name == "r":
        return bool(((numbers < 0) | (numbers % 1 > 0)).all())
    return name == "nf" and bool((numbers > 1000).all()) and all(header(other).role != "time" for other in table.names)


def _suggested(table: Table, index: int) -> str:
    """The header's role, unless the cells speak against it."""
    name, sample = table.names[index], table.sample(index)
    role = header(name).role
    if not sample:
        return role if role in _MAY_BE_EMPTY else "remark"
    numbers = np.array([cells.number(cell).read(None) for cell in sample])
    is_named_as_date = _DATE.search(folded(name)) or (
        role == "start_date" and any(_DATE.search(folded(other)) for other in table.names)
    )
    if sum(map(dates.is_date, sample)) >= len(sample) / 2 or (is_named_as_date and all(map(dates.is_serial, numbers))):
        is_sparse = len(sample) < 2 / 3 * min(len(table), SAMPLE)  # Every unit has a start, but few may be sold.
        return "date" if is_sparse and _date_role(name) == "start_date" else _date_role(name)
    if holds_calendar_years(table, index):
        return "remark"
    if len(numbers) > 1 and (np.diff(numbers) == 1).all() and re.search(r"\b(no|nr|number)\W*$|#", folded(name)):
        return "label"
    if _is_another_symbol(table, index, numbers) or (role == "replacement" and len(set(map(cells.code, sample))) > 1):
        return ""
    if role == "label" and re.match(r"(on|in|at|per)\b", folded(name)):
        return ""  # "On rig" counts what "Rig" would name.
    if not any(table.names):
        return "status" if set(map(cells.code, sample)) <= set(STATUS_WORDS) - {"0", "1"} else ""
    role = "" if role == "start_date" else role
    return _role_of_text(name, role, sample) if np.isnan(numbers).all() else role


def _role_of_text(name: str, role: str, sample: list[object]) -> str:
    if not role and all(str(cell).rstrip().endswith("%") for cell in sample):
        return "share"
    if len(sample) > 1 and role in ("read_out", "at_risk", "until", "interval", "condition", "entered"):
        return ""
    if role == "time" and header(name).unit in ("weeks", "months", "years"):
        return "remark"  # Such as the month of a build.
    return role


def roles_of(table: Table, chosen: Mapping[str, ColumnName], ignored: set[int]) -> dict[int, str]:
    """For each column that is not ignored. It is empty where nothing is known."""
    roles = {index: _suggested(table, index) for index in range(len(table.names)) if index not in ignored}
    if not any(table.names) and list(roles.values()).count("") == 1:
        roles = {index: role or "time" for index, role in roles.items()}
    timed = [index for index, role in roles.items() if role == "time" and table.sample(index)]
    roles |= {index: "remark" for index, role in roles.items() if role == "time" and timed and index not in timed}
    aims = [index for index in timed if names_an_aim(table.names[index])]
    if any(index not in aims and "time" in (role, header(table.names[index]).guess) for index, role in roles.items()):
        roles |= dict.fromkeys(aims, "other")
    named = {}
    for role, name in chosen.items():
        if role not in ROLES:
            raise DataError(f"columns has no role {role!r}.", "columns", f"The roles are {', '.join(ROLES)}.")
        index = index_of(table, name)
        if index in ignored or index in named:
            raise DataError(
                f"Column {table.labels[index]!r} is named twice.", "columns", "Give it one role, or ignore it."
            )
        named[index] = roles[index] if role == "status" and roles[index] in STATUS_ROLES else role
    taken = taken_by(chosen)
    return {index: named.get(index, _displaced(role) if role in taken else role) for index, role in roles.items()}


def taken_by(chosen: Iterable[str]) -> set[str]:
    """The roles that no header can give, once the user has given these."""
    return {rival for role in chosen for rival in (role, *_RIVALS.get(role, ()))} - {"stress"}


def _displaced(role: str) -> str:
    return "date" if role in _DATES else DISPLACED


def guessed_roles(table: Table, roles: Mapping[int, str]) -> dict[int, str]:
    """For the roles that no column has: from single words in unknown headers, or from cells such as PASS and FAIL."""
    times = [cell for index, role in roles.items() if role in (*_TIMES, "duration") for cell in table.sample(index)]
    held = {*roles.values(), *["status"] * any(cells.number(cell).suspended for cell in times)}  # Marks are a status.
    open_to_a_guess = [i for i, role in roles.items() if role in ("", *NAMING) and not holds_calendar_years(table, i)]
    guesses = {index: _guess(table, index, roles[index]) for index in open_to_a_guess}
    guesses = {index: guess for index, guess in guesses.items() if guess and not held & _NOT_GUESSED_BESIDE[guess]}
    is_counted = {"failures", "survivors"} & set(guesses.values())
    return {index: guess for index, guess in guesses.items() if not (guess in ("status", "failed") and is_counted)}


def _guess(table: Table, index: int, role: str) -> str:
    """What a word of the header points to, if the cells are of that kind."""
    codes = [code for code in map(cells.code, table.sample(index)) if code not in cells.DASHES]
    guess, is_numeric = header(table.names[index]).guess, sum(map(cells.is_number, codes)) > len(codes) / 2
    if not codes or (role == "label" and not is_numeric):
        return ""
    if not role and all(map(cells.plain_meaning, codes)):
        return "status"
    says_yes_or_no = {STATUS_WORDS.get(code) for code in codes} <= {"yes", "no"}
    if (guess == "failed" and says_yes_or_no) or (guess in ("failures", "failed") and not is_numeric):
        return "failed" if says_yes_or_no and plainly_asks_if_it_failed(with_parted_words(table.names[index])) else ""
    if guess == "failed" and not all(code.isdecimal() for code in codes):
        return ""
    return guess if is_numeric != (guess == "status") else ""

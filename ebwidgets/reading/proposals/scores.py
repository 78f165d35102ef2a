"""How well a column can fill a role, by its header and its cells."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from .. import cells, wording
from ..columns import Columns
from ..evidence import AGES, TIMES
from ..header_wording import is_plainly_a_life, names_a_measure, names_a_pause, names_a_response
from ..headers import NAMING
from ..roles import DISPLACED, STATUS_ROLES
from ..vocabulary import spaced

KNOWN, LIKELY, POSSIBLE = 3.0, 2.2, 1.0
"""The header names the role; a word of it points there; only the cells fit. A score of 0 rules a column out."""
_SIGN = 0.5
"""What each further sign adds or takes."""

_AT_THE_START = re.compile(
    r"start|install|fit(ted|ment)?\b|\b(on|in|from)\b(?![ /]*[a-z])|initial|begin|took over|went live|go.live|launch|"
    r"energi[sz]ed|accept|handover|purchase|bought|acquired|\bcod\b|einbau|anfang|beginn"
)
_LAST_GOOD = re.compile(r"\b(last|prev\w*|letzte)\b.*\b(good|ok|pass|clear|clean|intact|o\.b)")
_SOUND = re.compile(r"\b(ok|pass(ed)?|good|clear|success\w*|satisf\w+|intact|working|still|opened|i\.o|no \w+)\b")
_NO_AMOUNT = re.compile(
    r"[$£€¥#%]|\b(cost|price|k?eur|usd|wo|id|job|ticket|vin|year|spares?|size|class|pos|p/n)\b|(num|no\.?)$"
)
_OF_AN_EVENT = re.compile(r"\?|\b(type|entry|event|why|finding|verdict|judge?ment|observation|eol|end)\b|原因")
_OF_MANY_UNITS = re.compile(r"[a-z]-(year|hour|day)|\b(device|unit|fleet) (h|years|days|miles|km)")
_OF_A_METER = re.compile(r"\b(meter|counter|odo|smr|efpy|how long)\b")
_MOST_CODES = 12
_UNNAMED = ("", "label", "group", "replacement")


def _name(columns: Columns, index: int) -> str:
    return spaced(columns.labels[index])


def _role(columns: Columns, index: int) -> str:
    """That of its header, unless its cells speak against it."""
    if index in columns.named or index in columns.guessed or columns.role[index] == DISPLACED:
        return columns.header(index).role
    return columns.role[index]


def _by_header(columns: Columns, index: int, *roles: str) -> float:
    """For a column of amounts."""
    name, role, guess = _name(columns, index), _role(columns, index), columns.header(index).guess
    if not columns.is_numeric(index) or (columns.values(index) < 0).any():
        return 0
    if role in roles:
        return KNOWN
    if role not in _UNNAMED or names_a_measure(name):
        return 0
    if guess:
        return LIKELY if guess in roles else POSSIBLE * (guess in ("failures", "failed", "survivors"))
    numbers_the_rows = len(columns.table) > 2 and columns.numbers_the_rows(index)
    return 0 if role in NAMING or _NO_AMOUNT.search(name) or numbers_the_rows else POSSIBLE


def _as_an_age(columns: Columns, index: int) -> float:
    name, header = _name(columns, index), columns.header(index)
    if names_a_pause(name) or names_a_response(name) or not columns.is_numeric(index):
        return 0
    if name in ("n", "nf") and np.median(columns.values(index)) > 1000:
        return LIKELY  # Of cycles.
    if header.role == "other" and header.unit and is_plainly_a_life(name):
        return LIKELY  # Such as the average age.
    score = _by_header(columns, index, *TIMES, *AGES)
    return LIKELY if score == POSSIBLE and (header.unit or _OF_A_METER.search(name)) else score


def as_time(columns: Columns, index: int) -> float:
    values, name, score = columns.values(index), _name(columns, index), _as_an_age(columns, index)
    is_earlier = (
        _AT_THE_START.search(name.partition("since")[0]) or _LAST_GOOD.search(name) or columns.role[index] in AGES
    )
    if not score or is_earlier or np.mean(values == 0) >= 0.5:
        return 0
    if score == POSSIBLE:
        is_an_outcome = columns.header(index).guess or _SOUND.search(name)
        return 0 if is_an_outcome else score + _SIGN * (int(np.nanmedian(values) >= 100) - int(np.nanmax(values) < 20))
    return score - _SIGN * (not is_plainly_a_life(name)) * (score == KNOWN)


def names_a_total(columns: Columns, index: int) -> bool:
    header = columns.header(index)
    return "exposure" in (header.role, header.guess) or bool(_OF_MANY_UNITS.search(_name(columns, index)))


def as_total(columns: Columns, index: int) -> float:
    score = as_time(columns, index)
    return score and score + 3 * _SIGN * names_a_total(columns, index)


def _as_an_earlier_age(columns: Columns, index: int, is_of_a_meter: bool) -> float:
    name = _name(columns, index)
    if not _as_an_age(columns, index):
        return 0
    if not _AT_THE_START.search(name):
        return LIKELY * bool(is_of_a_meter and _OF_A_METER.search(name))
    return LIKELY + _SIGN * (
        bool(re.search(r"\bage\b|alter|took over|cmms|records|bought|acquired", name)) != is_of_a_meter
    )


def as_last_good(columns: Columns, index: int) -> float:
    if columns.is_numeric(index) and _LAST_GOOD.search(_name(columns, index)):
        return LIKELY
    return POSSIBLE * bool(_as_an_age(columns, index))


def _as_a_count(columns: Columns, index: int, *roles: str) -> float:
    is_a_count = columns.holds_counts(index) and _as_an_age(columns, index) < LIKELY
    return _by_header(columns, index, *roles) if is_a_count else 0


def as_failures(columns: Columns, index: int) -> float:
    score, values = _as_a_count(columns, index, "failures", "failed", "cumulative_failures"), columns.values(index)
    if score != POSSIBLE:
        return score
    signs = int((values == 0).any()) + wording.tells_of_a_failure(_name(columns, index))
    return 0 if values.min() > 20 or _SOUND.search(_name(columns, index)) else score + _SIGN * signs


def as_units(columns: Columns, index: int) -> float:
    if columns.header(index).unit in ("operations", "rounds", "flights") and columns.holds_counts(index):
        return POSSIBLE + _SIGN  # Each can be a trial.
    score, name = _as_a_count(columns, index, "units", "count", "at_risk"), _name(columns, index)
    if score != POSSIBLE:
        return score
    if np.mean(columns.values(index) <= 1) > 0.5 or "/" in name or _SOUND.search(name):
        return 0
    return score + _SIGN * bool(re.search(r"\w\w[^su\W]s\b|shipped|installed", name))


def as_count(columns: Columns, index: int) -> float:
    """Beside a status. Some unit has a row to itself, as failures mostly do."""
    score, values = _as_a_count(columns, index, "units", "count"), columns.values(index)
    return (score + _SIGN) * bool(values.min() == 1 and values.max() > 4) if score == POSSIBLE else score


def as_survivors(columns: Columns, index: int) -> float:
    score = _as_a_count(columns, index, "survivors", "censored")
    return LIKELY if score == POSSIBLE and _SOUND.search(_name(columns, index)) else score


def as_status(columns: Columns, index: int) -> float:
    codes, name, role = columns.codes(index), _name(columns, index), _role(columns, index)
    if columns.is_numeric(index):
        return KNOWN if role in STATUS_ROLES and len(codes) < 3 else POSSIBLE * (codes == {"0", "1"})
    if role in STATUS_ROLES or (codes and all(map(cells.plain_meaning, codes))):
        says_nothing = len(codes) > 3 and not any(cells.kind_of(x) or wording.tells_of_routine(x) for x in codes)
        return POSSIBLE if says_nothing else KNOWN - 2 * _SIGN * (role == "mode")
    has_blanks = not columns.filled(index).all()
    if "date" in role or role == "unit_id" or not 1 < len(codes) + has_blanks <= _MOST_CODES:
        return 0
    routine = list(map(wording.tells_of_routine, codes))
    telling = [bool(cells.kind_of(code)) or wording.tells_of_a_failure(code) for code in codes]
    is_in_the_header = columns.header(index).guess in ("status", "failed") or _OF_AN_EVENT.search(name)
    signs = (
        bool(is_in_the_header or wording.tells_of_an_end(name)) - (role == "remark" and len(codes) > 3),
        has_blanks and len(codes) == 1,
        any(telling) and max(map(len, codes)) > 1,
        all(np.logical_or(telling, routine)),
        any(routine) != all(routine) or columns.says_yes_or_no(index),
    )
    is_only_headed_so = len(codes) > 3 and not any(signs[1:]) and not has_blanks
    return 0 if is_only_headed_so or sum(signs) < 1 else _SIGN * (1 + sum(signs))


def as_system(columns: Columns, index: int) -> float:
    """Its names repeat, and begin alike unless its header says what they are."""
    codes, role = columns.codes(index), _role(columns, index)
    if not 1 < len(codes) < len(columns.table) or not columns.filled(index).all():
        return 0
    if role == "unit_id" or as_status(columns, index) >= POSSIBLE:
        return LIKELY * (role == "unit_id")
    begin_alike = len({code[:-1][:1] for code in codes}) <= (len(codes) + 1) // 2
    return POSSIBLE * (role in ("", "label") and begin_alike and not columns.is_numeric(index))


def as_start_date(columns: Columns, index: int) -> float:
    if "date" not in columns.role[index] or not columns.filled(index).all() or names_a_pause(columns.labels[index]):
        return 0
    if columns.role[index] == "date":
        return LIKELY if _AT_THE_START.search(_name(columns, index)) else POSSIBLE
    return KNOWN * (columns.role[index] == "start_date")


def _as_a_later_date(columns: Columns, index: int, role: str) -> float:
    if "date" not in columns.role[index] or as_start_date(columns, index) >= LIKELY:
        return 0
    return KNOWN if columns.role[index] == role else POSSIBLE + 2 * _SIGN * (not columns.filled(index).all())


SCORES: dict[str, Callable[[Columns, int], float]] = {
    **dict.fromkeys(("time", "failure_time", "suspension_time", "cumulative_time"), as_time),
    "exposure": as_total,
    "start_meter": partial(_as_an_earlier_age, is_of_a_meter=True),
    "entered": partial(_as_an_earlier_age, is_of_a_meter=False),
    "last_good": as_last_good,
    "failures": as_failures,
    "units": as_units,
    "count": as_count,
    "survivors": as_survivors,
    "status": as_status,
    "unit_id": as_system,
    "start_date": as_start_date,
    "end_date": partial(_as_a_later_date, role="end_date"),
    "removal_date": partial(_as_a_later_date, role="removal_date"),
}

"""What a row can mean: in words, with the roles that it takes and what their cells must then be like."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from .. import wording
from ..asides import sizes_beside, times_beside
from ..columns import Columns
from ..doubts.of_groups import can_be_totals
from ..doubts.signs import differs_within, speaks_of_the_field
from ..evidence import TIMES
from ..header_wording import names_a_running_total
from ..layouts.read_outs import dwindles
from ..vocabulary import spaced
from .scores import names_a_total

Cast = Mapping[str, int]
"""The column for each role."""


def _time(cast: Cast) -> int:
    return next(cast[role] for role in (*TIMES, "cumulative_time") if role in cast)


def _always(columns: Columns, cast: Cast) -> bool:
    return True


def _no_figures(columns: Columns, cast: Cast) -> dict[str, float]:
    return {}


class Meaning(NamedTuple):
    words: str
    """With each role in braces, each figure in angle brackets, and … where a clause can stand."""
    holds: Callable[[Columns, Cast], bool] = _always
    clauses: tuple["Meaning", ...] = ()
    """One of these can be added to it."""
    figures: Callable[[Columns, Cast], dict[str, float]] = _no_figures
    """Arguments that the text around the table suggests."""
    settings: Mapping[str, object] = MappingProxyType({})
    """Other arguments that it takes."""

    @property
    def roles(self) -> list[str]:
        return re.findall(r"\{(\w+)\}", self.words)

    @property
    def needed_figures(self) -> list[str]:
        return re.findall(r"<(\w+)>", self.words)


def _is_never_above(columns: Columns, cast: Cast, role: str) -> bool:
    """Whether the role's column never passes the cast's other times."""
    least = columns.values(cast[role])
    return not any((least > columns.values(later)).any() for later in _other_times(cast, role))


def _other_times(cast: Cast, role: str) -> list[int]:
    return [cast[other] for other in TIMES if other in cast and other != role]


def _few_fail(columns: Columns, cast: Cast) -> bool:
    return bool(columns.values(cast["failures"]).sum() <= columns.values(cast["units"]).sum() / 2)


def _may_be_replaced(columns: Columns, cast: Cast) -> bool:
    is_said = wording.tells_of_replacing(spaced(columns.labels[cast["failures"]]))
    return is_said or speaks_of_the_field(columns, columns.role)


def _most_pass(columns: Columns, cast: Cast) -> bool:
    passes, units = columns.values(cast["survivors"]), columns.values(cast["units"])
    return bool((passes <= units).all() and passes.sum() > units.sum() / 2)


def _has_every_time(columns: Columns, cast: Cast) -> bool:
    return bool(columns.filled(_time(cast)).all())


def _ends_early(columns: Columns, cast: Cast) -> bool:
    name = spaced(columns.labels[cast["failure_time"]])
    is_named_so = wording.tells_of_a_failure(name) or re.search(r"\b(at|first|event|replaced|changed)\b", name)
    is_in_time = _is_never_above if is_named_so else _is_of_the_same_meter
    has_failed, has_an_end = columns.filled(cast["failure_time"]), columns.filled(cast["suspension_time"])
    return is_in_time(columns, cast, "failure_time") and bool(not has_failed.all() and (has_failed | has_an_end).all())


def _are_two_lists(columns: Columns, cast: Cast) -> bool:
    return not any(columns.filled(index).all() for index in cast.values()) and not _ends_early(columns, cast)


def _was_found(columns: Columns, cast: Cast) -> bool:
    is_found = columns.filled(cast["time"])
    is_later = (columns.values(cast["time"]) > columns.values(cast["last_good"]))[is_found]
    return bool(not is_found.all() and is_later.all() and columns.filled(cast["last_good"]).all())


def _rises(columns: Columns, cast: Cast) -> bool:
    return bool((np.diff(columns.values(_time(cast))) > 0).all())


def _rises_by_system(columns: Columns, cast: Cast) -> bool:
    return columns.rise_within(cast["unit_id"], columns.values(cast["time"]))


def _start_by_system(columns: Columns, cast: Cast) -> bool:
    return not differs_within(columns.levels(cast["unit_id"]), columns.levels(cast["start_date"]))


def _is_of_the_same_meter(columns: Columns, cast: Cast, role: str) -> bool:
    """Whether the role's column is never above the later readings, and is headed like them."""
    pair = cast[role], _other_times(cast, role)[0]
    own, others = (set(re.findall(r"[^\W\d_]{2,}", spaced(columns.labels[index]))) for index in pair)
    units = {columns.header(index).unit for index in pair}
    return bool(own & others or (len(units) == 1 and units != {""})) and _is_never_above(columns, cast, role)


def _has_worded_codes(columns: Columns, cast: Cast) -> bool:
    """Beside a count of units, numbers are failures and no codes."""
    return _has_every_time(columns, cast) and not columns.is_numeric(cast["status"])


def _has_few_codes(columns: Columns, cast: Cast) -> bool:
    return len(columns.codes(cast["status"])) <= 3


def _can_be_totals(columns: Columns, cast: Cast) -> bool:
    time = cast["exposure"]
    return names_a_total(columns, time) or can_be_totals(columns.labels[time], columns.values(time))


def _dwindle(columns: Columns, cast: Cast) -> bool:
    time = _time(cast)
    is_one_batch = len(columns.table) > 1 and dwindles(columns, cast["units"], columns.values(time))
    are_so_far = names_a_running_total(columns.labels[cast["failures"]])
    return is_one_batch and _few_fail(columns, cast) and (are_so_far or not names_a_total(columns, time))


def _first_size(columns: Columns, cast: Cast) -> dict[str, float]:
    return {"units": int(columns.values(cast["units"])[0])}


def _size(columns: Columns, cast: Cast) -> dict[str, float]:
    size = max(sizes_beside(columns), default=0)
    return {"units": size} if size > len(columns.table) else {}


def _end(columns: Columns, cast: Cast) -> dict[str, float]:
    latest = np.nanmax(columns.values(_time(cast)))
    later = [end for end in times_beside(columns) if end > latest]
    return {"end_time": later[0]} if later else {}


_SINCE_NEW = Meaning(", less {start_meter}", partial(_is_of_the_same_meter, role="start_meter"))
_LATE = Meaning(", watched from the age {entered}", partial(_is_of_the_same_meter, role="entered"))
_WHICH = Meaning(". {status} says which failed")
_LAST_SEEN = Meaning(", or was last seen on {removal_date}")
_GROUPS = "Each row is a separate group of {units} that each ran for {time}"
_CLOCK = "The rows are events of one system, at {cumulative_time} on its clock"

MEANINGS = (
    Meaning(
        "Each row is a unit that ran for {time}…. {status} says which failed", _has_every_time, (_SINCE_NEW, _LATE)
    ),
    Meaning("Each row is {count} units that ran for {time}. {status} says which failed", _has_worded_codes),
    Meaning("Each unit failed at {failure_time} or else ran to {suspension_time}…", _ends_early, (_SINCE_NEW,)),
    Meaning(
        "Each unit left at {failure_time} or else ran to {suspension_time}…. {status} says which failed",
        _ends_early,
        (_SINCE_NEW,),
    ),
    Meaning("{failure_time} lists the failures, and {suspension_time} the suspensions", _are_two_lists),
    Meaning("Each unit was sound at {last_good}, and some were found failed at {time}…", _was_found, (_WHICH,)),
    Meaning(_GROUPS + ", and {failures} failed", _few_fail),
    Meaning(_GROUPS + ", and {failures} failed and were replaced", _may_be_replaced, settings={"replacement": True}),
    Meaning(_GROUPS + ", and {survivors} did not fail", _most_pass),
    Meaning("{exposure} is the total over all the {units}, and {failures} counts the failures", _can_be_totals),
    Meaning(
        "Each row is one repaired unit that ran for {exposure}…. {failures} counts its failures",
        _has_every_time,
        (_SINCE_NEW,),
    ),
    Meaning("The same <units> {units} were checked after {time}, and {failures} had failed", _dwindle, (), _first_size),
    Meaning("The same <units> units were checked after {time}, and {failures} had failed", _rises, (), _size),
    Meaning("Of {units} trials with no time, {failures} failed", _few_fail),
    Meaning("Of {units} trials with no time, {survivors} passed", _most_pass),
    Meaning("Each row is a trial with no time. {status} says which failed", _has_few_codes),
    Meaning(
        "Of <units> units, those listed failed at {failure_time}, and the others ran to <end_time>",
        figures=lambda columns, cast: _size(columns, cast) | _end(columns, cast),
    ),
    Meaning("Each time in {failure_time} is a unit's failure, and no other unit ran", _has_every_time),
    Meaning(_CLOCK + "…", _rises, (_WHICH,)),
    Meaning(_CLOCK + ", which ran on to <end_time>…", _rises, (_WHICH,), _end),
    Meaning("The rows are events of each {unit_id}, at the age {time}…", _rises_by_system, (_WHICH,)),
    Meaning("Each unit started on {start_date}, and may have failed on {end_date}…", clauses=(_LAST_SEEN,)),
    Meaning("Each unit started on {start_date}, and may have left on {removal_date}. {status} says which failed"),
    Meaning("Each {unit_id} started on {start_date}, and was repaired on each {end_date}", _start_by_system),
)

"""Work on some data that no prior can change, kept for as long as those data are."""

from collections.abc import Callable, Hashable
from typing import TypeVar, cast
from weakref import WeakKeyDictionary

from .base import Data

Result = TypeVar("Result")
_MOST_KEPT = 12
_KEPT: WeakKeyDictionary[Data, dict[Hashable, object]] = WeakKeyDictionary()


def remembered(data: Data, key: Hashable, work: Callable[[], Result]) -> Result:
    """The result must not hold the data, or they would never be freed."""
    kept = _KEPT.setdefault(data, {})
    result = kept.get(key)
    if result is None:
        result = work()
        if len(kept) >= _MOST_KEPT:
            kept.clear()
        kept[key] = result
    return cast(Result, result)

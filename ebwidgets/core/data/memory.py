"""Work on some data that no prior can change, kept for as long as those data are."""

from collections.abc import Callable, Hashable
from typing import TypeVar
from weakref import WeakKeyDictionary

from ..basics.memo import Memo
from .base import Data

Result = TypeVar("Result")
_MOST_KEPT = 12
_KEPT: WeakKeyDictionary[Data, Memo] = WeakKeyDictionary()


def remembered(data: Data, key: Hashable, work: Callable[[], Result]) -> Result:
    """The result must not hold the data, or they would never be freed."""
    return _KEPT.setdefault(data, Memo(_MOST_KEPT)).get(key, work)

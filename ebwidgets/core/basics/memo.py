"""Results that are kept for a while, so that a slider does not redo what it cannot affect."""

from collections.abc import Callable, Hashable
from typing import Self, TypeVar, cast

Result = TypeVar("Result")


class Memo:
    """It forgets its oldest results once their sizes pass `capacity`. A copy or a pickle of it is empty."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._size = capacity, 0
        self._results: dict[Hashable, tuple[object, int]] = {}

    def get(self, key: Hashable, work: Callable[[], Result], size: int = 1) -> Result:
        entry = self._results.pop(key, None)
        if entry is None:
            entry = work(), size
            self._size += size
        self._results[key] = entry
        while self._results and self._size > self._capacity:
            self._size -= self._results.pop(next(iter(self._results)))[1]
        return cast(Result, entry[0])

    def __reduce__(self) -> tuple[type[Self], tuple[int]]:
        return type(self), (self._capacity,)

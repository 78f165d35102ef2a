"""Results that are kept for a while, so that a slider does not redo what it cannot affect."""

import threading
from collections.abc import Callable, Hashable
from typing import Self, TypeVar, cast

Result = TypeVar("Result")


class Memo:
    """It forgets its oldest results once their sizes pass `capacity`. A copy or a pickle of it is empty."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._size = capacity, 0
        self._results: dict[Hashable, tuple[object, int]] = {}
        self._lock = threading.Lock()  # A running cell and a widget can ask the same estimate for figures.

    def get(self, key: Hashable, work: Callable[[], Result], size: int = 1) -> Result:
        entry = self._results.get(key) or (work(), size)
        with self._lock:
            if self._results.pop(key, None) is None:
                self._size += entry[1]
            self._results[key] = entry
            while self._results and self._size > self._capacity:
                self._size -= self._results.pop(next(iter(self._results)))[1]
        return cast(Result, entry[0])

    def __reduce__(self) -> tuple[type[Self], tuple[int]]:
        return type(self), (self._capacity,)

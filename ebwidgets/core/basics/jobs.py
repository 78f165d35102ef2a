"""Long work as a generator, so that a screen can do it in slices and needs no thread."""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

T = TypeVar("T")
Job: TypeAlias = Generator[float, None, T]
"""Yields the share that is done, and returns the result."""


def finished(job: Job[T]) -> T:
    while True:
        try:
            next(job)
        except StopIteration as stop:
            result: T = stop.value
            return result


def part_of(job: Job[T], index: int, count: int) -> Job[T]:
    """Run one of `count` equal parts of a larger job."""
    while True:
        try:
            yield (index + next(job)) / count
        except StopIteration as stop:
            result: T = stop.value
            return result

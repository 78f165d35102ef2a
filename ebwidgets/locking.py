"""One change at a time. A host can run a widget's callbacks on another thread than a running cell."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# One for all studies: an observer of one may change another, and a lock for each could then deadlock.
_LOCK = threading.RLock()


def exclusive(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """While it runs, no other thread changes a study or draws one."""

    @wraps(function)
    def locked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with _LOCK:
            return function(*arguments, **keywords)

    return locked

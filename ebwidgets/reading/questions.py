"""The error for a file that can be read in more than one way."""

from collections.abc import Sequence

from ..core.basics.errors import DataError


class Unsettled(DataError):
    """An argument of `read_data` settles it. A form can ask for that argument instead."""

    def __init__(self, cause: str, argument: str, example: str, options: Sequence[str] = ()) -> None:
        super().__init__(f"{cause} Settle it with {argument}={example}.")
        self.cause, self.argument, self.options = cause, argument, tuple(options)

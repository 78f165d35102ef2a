"""Frozen values that know the call that makes them."""

from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

from .formats import editable


@dataclass(frozen=True, repr=False)
class Value:
    """A frozen value whose repr is the call that makes it."""

    @property
    def constructor(self) -> str:
        return type(self).__name__

    def arguments(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def changed(self, **arguments: Any) -> Self:
        return replace(self, **arguments)

    def _set(self, **values: Any) -> None:
        vars(self).update(values)

    def __repr__(self) -> str:
        shown = (f"{k}={editable(v) if isinstance(v, float) else repr(v)}" for k, v in self.arguments().items())
        return f"{self.constructor}({', '.join(shown)})"


class Call(NamedTuple):
    """A public function or class, and the keyword arguments that it was given."""

    constructor: str
    arguments: dict[str, Any]

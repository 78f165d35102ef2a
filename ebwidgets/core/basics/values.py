"""Frozen values that know the call that makes them. The study file and generated code are built from that call."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .formats import editable

if TYPE_CHECKING:
    from _typeshed import DataclassInstance


class Call(NamedTuple):
    """A public class or function, and the keyword arguments that it was given."""

    constructor: str
    arguments: dict[str, Any]


class Frozen(ABC):
    """A subclass keeps its helpers behind underscores, since users see all its other members."""

    @abstractmethod
    def _call(self) -> Call: ...

    def _set(self, **attributes: object) -> None:
        """For use while the value is being made."""
        vars(self).update(attributes)


@dataclass(frozen=True, repr=False)
class Value(Frozen):
    """A frozen value whose fields are its arguments, and whose repr is the call that makes it."""

    def _call(self) -> Call:
        return Call(type(self).__name__, {field.name: getattr(self, field.name) for field in fields(self)})

    def __repr__(self) -> str:
        return spelled(self._call())


def spelled(call: Call) -> str:
    shown = (f"{name}={editable(x) if isinstance(x, float) else repr(x)}" for name, x in call.arguments.items())
    return f"{call.constructor}({', '.join(shown)})"


V = TypeVar("V", bound="DataclassInstance")


def call_of(value: Frozen) -> Call:
    return value._call()


def arguments_of(value: Frozen) -> dict[str, Any]:
    return value._call().arguments


def changed(value: V, **arguments: object) -> V:
    """`dataclasses.replace`, for fields that are named only at run time."""
    return replace(value, **arguments)

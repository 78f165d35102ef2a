"""What the user did, as a typed value.

The browser sends a key, such as "cell:3,0", and a value. An action's class has a template for its key, and fields
for the parts of that key and for the `value`. A control is drawn from the action that it would send as it stands.
"""

import dataclasses
import re
from collections.abc import Iterable
from typing import ClassVar, NamedTuple, Protocol, TypeAlias, TypeVar, dataclass_transform, get_args, get_type_hints


class Upload(NamedTuple):
    name: str = ""
    content: bytes = b""
    size: int = 0
    """As the browser gives it. A file that is too large is not sent."""


Payload: TypeAlias = str | bool | Upload | None


def _pattern_for(hint: type) -> str:
    """An int is digits, a Literal is one of its words, and a str is any text."""
    words = "|".join(map(re.escape, get_args(hint)))
    return words or ("[0-9]+" if hint is int else ".+")


@dataclass_transform(frozen_default=True)
class Action:
    _template: ClassVar[str]
    _pattern: ClassVar[re.Pattern[str]]
    _types: ClassVar[dict[str, type]]

    def __init_subclass__(cls, key: str) -> None:
        dataclasses.dataclass(frozen=True)(cls)
        cls._template = key
        cls._types = {name: hint for name, hint in get_type_hints(cls).items() if not name.startswith("_")}
        groups = {name: f"(?P<{name}>{_pattern_for(hint)})" for name, hint in cls._types.items()}
        cls._pattern = re.compile(key.replace(".", r"\.").format(**groups), re.DOTALL)

    @property
    def key(self) -> str:
        return self._template.format(**vars(self))


Held = TypeVar("Held", covariant=True)


class WithValue(Protocol[Held]):
    @property
    def key(self) -> str: ...

    @property
    def value(self) -> Held: ...


class Continue(Action, key="continue"):
    """The browser is ready for the next slice of a job."""


class CatchUp(Action, key="catch-up"):
    """The user has paused, so there is time for what was put off."""


class Save(Action, key="save"):
    """Ctrl+S, anywhere in the widget."""


def action_from(kinds: Iterable[type[Action]], key: str, value: Payload) -> Action:
    """The first kind of action whose key this is."""
    for kind in kinds:
        types, match = kind._types, kind._pattern.fullmatch(key)
        if match is None:
            continue
        arguments: dict[str, object] = {
            name: int(x) if types[name] is int else x for name, x in match.groupdict().items()
        }
        if "value" in types:
            if not isinstance(value, types["value"]):
                raise TypeError(f"The control {key!r} sent {type(value).__name__}, not {types['value'].__name__}.")
            arguments["value"] = value
        return kind(**arguments)
    raise LookupError(f"No control has the key {key!r}.")

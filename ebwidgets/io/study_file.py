"""The study file: versioned JSON that holds a study's inputs and its drafts."""

import json

from .._version import __version__
from ..core.basics.errors import Cure, DataError
from ..editing.checking import checked_inputs
from ..editing.drafts import Drafts
from ..reading import sources
from ..snapshot import INPUTS, Inputs
from .draft_entries import decoded_drafts, encoded_drafts, from_version_1
from .value_entries import UnknownModel, decoded, encoded

FORMAT = "ebwidgets-study"
VERSION = 2


class Encoder:
    """It remembers each entry's line, so that a change of prior does not encode a long table again."""

    def __init__(self) -> None:
        self._lines: dict[str, tuple[object, bytes]] = {}

    def _line(self, name: str, value: object) -> bytes:
        if name not in self._lines or self._lines[name][0] is not value:
            self._lines[name] = value, f' "{name}": {json.dumps(value, default=encoded, allow_nan=False)}'.encode()
        return self._lines[name][1]

    def dumps(self, given: Inputs, drafts: Drafts) -> bytes:
        entries = {"format": FORMAT, "version": VERSION, "written_by": f"ebwidgets {__version__}"}
        entries |= {**vars(given), "drafts": encoded_drafts(drafts)}
        lines = b",\n".join(self._line(name, value) for name, value in entries.items())
        return b"".join((b"{\n", lines, b"\n}\n"))


def dumps(given: Inputs, drafts: Drafts) -> bytes:
    return Encoder().dumps(given, drafts)


def _damaged(cause: str) -> DataError:
    return DataError(
        f"The study file is damaged: {cause.rstrip('.')}.", cure="Open an earlier copy, or mend that entry."
    )


def is_study(raw: bytes) -> bool:
    return raw[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


def content(source: sources.Source) -> bytes:
    """Of a study, or of a table. A study may be of any size, so that whatever was saved can be opened."""
    return sources.content(source, may_be_larger=lambda start: FORMAT.encode() in start[:200])


def loads(raw: bytes) -> tuple[Inputs, Drafts]:
    try:
        entries = json.loads(raw) if is_study(raw) else {}
    except (ValueError, RecursionError) as error:
        raise _damaged(f"it is not complete JSON ({error})") from None
    if entries.get("format") != FORMAT:
        raise DataError(
            "This is not a study saved by ebwidgets.",
            cure=Cure("Upload a table of data as data.", "For a table of data, use read_data."),
        )
    version = entries.get("version")
    if isinstance(version, int) and version > VERSION:
        cause = f"A newer ebwidgets saved this study, in format version {version}."
        raise DataError(cause, cure="Upgrade to open it.")
    if version not in range(1, VERSION + 1):
        raise _damaged(f"its version is {version!r}")
    if version == 1:
        entries |= {name: getattr(Inputs(), name) for name in ("rate_unit", "requirement", "title", "author")}
    missing = [name for name in (*INPUTS, "drafts") if name not in entries]
    if missing:
        raise _damaged(f"it has no entry {missing[0]!r}")
    try:
        given = checked_inputs(Inputs(), {name: decoded(entries[name]) for name in INPUTS})
        return given, decoded_drafts(from_version_1(entries["drafts"]) if version == 1 else entries["drafts"])
    except UnknownModel:
        raise
    except (ValueError, TypeError, AttributeError, IndexError, OverflowError, RecursionError) as error:
        raise _damaged(str(error)) from None
    except KeyError as error:
        raise _damaged(f"{error} is missing or unknown") from None

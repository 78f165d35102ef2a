"""From a path, a file object or bytes to bytes and text."""

import codecs
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TypeAlias

from ..core.basics.errors import Cure, DataError
from .headers import BRACKETS, header
from .questions import Topic, ask

LARGEST_FILE = 50_000_000
_MERGE = "Merge equal rows with a count column"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "gb18030", "big5", "cp850", "mac_roman")
_GARBLED = re.compile(r"\ufffd|[A-Za-z][^\w\s\x00-\x7f°][a-z]")
"""A sign in the midst of a word, where the right code page has a letter."""


Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes] | bytes


def too_large() -> DataError:
    cure = Cure(f"{_MERGE}.", f"{_MERGE}, or pass a DataFrame to read_data.")
    return DataError("The file is larger than 50 MB.", cure=cure)


def _as_bytes(read: str | bytes) -> bytes:
    return read.encode("utf-8", "replace") if isinstance(read, str) else bytes(read)


def _rest_of(file: IO[str] | IO[bytes], may_be_larger: Callable[[bytes], bool]) -> bytes:
    found = _as_bytes(file.read(LARGEST_FILE + 1))
    return found + _as_bytes(file.read()) if len(found) > LARGEST_FILE and may_be_larger(found) else found


def content(source: Source, may_be_larger: Callable[[bytes], bool] = lambda start: False) -> bytes:
    """`may_be_larger` tells, from how a file starts, whether the limit on size is waived."""
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).expanduser().open("rb") as file:
                found = _rest_of(file, may_be_larger)
        elif isinstance(source, bytes | bytearray | memoryview):
            found = bytes(source)
        elif hasattr(source, "read"):
            found = _rest_of(source, may_be_larger)
        else:
            raise DataError(
                f"A {type(source).__name__} cannot be read.", cure="Give a path, an open file or a DataFrame."
            )
    except OSError as error:
        raise DataError(
            f"{str(source)[:200]} cannot be opened: {error.strerror or error}.", cure="Check the path."
        ) from None
    except UnicodeError:
        raise DataError(
            "The file was opened as text in the wrong encoding.", cure="Pass its path, or open it with 'rb'."
        ) from None
    if len(found) > LARGEST_FILE and not may_be_larger(found):
        raise too_large()
    return found


def _is_western(head: bytes) -> bool:
    """Whether the bytes within words are small letters in Windows' code page, and none come in long runs."""
    within_words = b"".join(re.findall(rb"(?<=[A-Za-z])[\x80-\xff](?=[a-z])", head)).decode("cp1252", "replace")
    return within_words.isalpha() and within_words.islower() and not re.search(rb"[\x80-\xff]{3}", head)


def _is_known_by_its_own_letters(name: str) -> bool:
    """Any letters before "(h)" make a time."""
    return not name.isascii() and header(BRACKETS.sub("", name)).role != ""


def _guessed_encoding(raw: bytes) -> str:
    head = raw[:20_000]
    if marked := next((name for mark, name in _MARKS if raw.startswith(mark)), None):
        return marked
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        if not raw.isascii():  # Which is far quicker than decoding.
            raw.decode("utf-8")
        return "utf-8"

    # A short table has too few letters for statistics, but its headers only make sense in the right code page.
    def known_headers(encoding: str) -> int:
        cells = re.split(r'[,;|"\t\r\n]+', head.decode(encoding, "replace"))
        return sum(not _GARBLED.search(cell) and _is_known_by_its_own_letters(cell) for cell in cells)

    # Western words have an accented letter or two in a row, and Chinese ones two such bytes for each character.
    pages = _CODE_PAGES[1:3] if re.search(rb"[\x81-\xfe]{8}", head) else _CODE_PAGES
    if known_headers(best := max(pages, key=known_headers)):
        return best
    if _is_western(head):
        return "cp1252"
    from charset_normalizer import from_bytes

    match = from_bytes(head, cp_isolation=list(pages[:3])).best()
    return match.encoding if match else "cp1252"


def decoded(raw: bytes, encoding: str | None, *, was_text: bool = False) -> str:
    """A file that was open as text has been decoded already, and `content` gave it as UTF-8."""
    try:
        if was_text:
            codecs.lookup(encoding or "utf-8")  # An unknown one is still refused.
            encoding = "utf-8"
        text = raw.decode(encoding) if encoding else raw.decode(_guessed_encoding(raw), "replace")
    except (LookupError, UnicodeError):
        raise ask(f"The file is not in the encoding {encoding!r}.", Topic.ENCODING, "None") from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or raw.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise DataError(
            "This is not a text table or an xlsx workbook.", cure="Save it as CSV or xlsx, without a password."
        )
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

"""Writing a file whole or not at all."""

import os
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..core.basics.errors import EstimationError


def _swap(temporary: Path, target: Path) -> None:
    """Windows refuses while another program, such as a virus scanner, has either file open."""
    for seconds in (0.02, 0.1, 0.4):
        try:
            temporary.replace(target)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    temporary.replace(target)


def write(path: str | os.PathLike[str], content: bytes, may_replace: Callable[[], bool] = lambda: True) -> bool:
    """`may_replace` is asked at the last moment. The result says whether the file was written."""
    target = Path(path).expanduser().resolve()
    if target.exists() and not target.is_file():
        target.write_bytes(content)  # A device or a pipe cannot be swapped, and a folder should say so.
        return True
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        if not may_replace():
            return False
        _swap(temporary, target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):  # It must not hide why the file could not be made.
            temporary.unlink()
    return True


def require_html(path: str | os.PathLike[str]) -> None:
    ending = Path(path).suffix.lower()
    if ending not in ("", ".html", ".htm"):
        raise EstimationError(f"A report is HTML, not {ending}.", cure="Name it .html, and print it from a browser.")

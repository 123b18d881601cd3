"""The token that a shared server asks for."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from rlnet.runs import StoreError

FILE_NAME = "token"


def stored_token(folder: Path) -> str:
    """Made once and kept, so that every server process, and the next start, asks for the same."""
    file = folder / FILE_NAME
    try:
        if not file.exists():
            _create(file, secrets.token_urlsafe(24))
        token = file.read_text(encoding="utf-8", errors="replace").strip()
    except OSError as error:
        raise StoreError(f"Cannot keep a token in {file}: {error.strerror}.") from None
    if not token:
        raise StoreError(f"{file} is empty. Delete it, and a new token is made.")
    return token


def _create(file: Path, token: str) -> None:
    """Whole, for the owner's eyes only, and never over the one that another process has made."""
    handle, name = tempfile.mkstemp(dir=file.parent, prefix=".token-")
    draft = Path(name)
    try:
        with os.fdopen(handle, "w", encoding="utf-8") as text:
            text.write(token + "\n")
            text.flush()
            os.fsync(handle)
        with suppress(FileExistsError):
            file.hardlink_to(draft)
    except OSError:
        if not draft.stat().st_size:
            raise
        draft.replace(file)  # a file system without links
    finally:
        draft.unlink(missing_ok=True)

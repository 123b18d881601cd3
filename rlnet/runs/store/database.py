"""The SQLite file: transactions, its format, and its failures in plain words."""

import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from rlnet.runs.errors import DamageError, StoreError
from rlnet.runs.store import schema

FILE_NAME = "runs.sqlite"
BUSY_SECONDS = 30

TROUBLE = {
    sqlite3.SQLITE_FULL: "The disk that holds {folder} is full. Free some space.",
    sqlite3.SQLITE_IOERR: "The disk that holds {folder} is full or failing. Free some space.",
    sqlite3.SQLITE_READONLY: "The data folder {folder} is read-only. Allow writing to it.",
    sqlite3.SQLITE_CANTOPEN: "The data folder {folder} is read-only or gone. Allow writing to it.",
    sqlite3.SQLITE_CORRUPT: "{file} is damaged. Restore a copy, or use another data folder.",
    sqlite3.SQLITE_NOTADB: "{file} is damaged. Restore a copy, or use another data folder.",
    sqlite3.SQLITE_BUSY: "Another program keeps {file} locked. Close it, and try again.",
}


def new_id() -> str:
    """128 random bits, safe in a URL and in a file name."""
    return secrets.token_hex(16)


def code_of(error: sqlite3.Error) -> int:
    """Python gives the extended code, under which SQLITE_BUSY_RECOVERY is not SQLITE_BUSY."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """SQLite does not wait for the lock that this takes, so processes that start together must."""
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL").fetchall()
            return
        except sqlite3.OperationalError as error:
            if code_of(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


class Database:
    """Opens a connection for each transaction, so any thread or process may use it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.file = folder / FILE_NAME
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(f"Cannot make the data folder {folder}: {error.strerror}.") from None
        with self._explained():
            self._migrate()
            # While one connection stays open, the others need not rebuild the write-ahead log.
            self._keeper = self._connect()
            _use_write_ahead_log(self._keeper)
            self._keeper.execute("SELECT * FROM service").fetchall()

    def close(self) -> None:
        self._keeper.close()

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        with self._explained(), closing(self._connect()) as connection:
            return connection.execute(query, values).fetchall()

    def change(self, statement: str, *values: Any) -> int:
        """Run one statement, and count the rows that it changed."""
        with self.transaction() as connection:
            return connection.execute(statement, values).rowcount

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Everything inside is written, or nothing is."""
        with self._explained(), closing(self._connect()) as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    def shrink(self) -> None:
        """Give the space of deleted rows back to the disk."""
        with self._explained(), closing(self._connect()) as connection:
            connection.executescript("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint")

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(
            self.file, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
        )
        connection.row_factory = sqlite3.Row
        connection.text_factory = lambda text: text.decode(errors="replace")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA journal_size_limit = 16000000")
        return connection

    def _migrate(self) -> None:
        with closing(self._connect()) as connection:
            found = self._format(connection)
            if found == len(schema.MIGRATIONS):
                return
            if not found:
                connection.execute("PRAGMA auto_vacuum = INCREMENTAL")
        with self.transaction() as connection:
            # Asked again under the lock: another server process may have got here first.
            for step in schema.MIGRATIONS[self._format(connection) :]:
                for statement in step:
                    connection.execute(statement)
            connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {len(schema.MIGRATIONS)}")

    def _format(self, connection: sqlite3.Connection) -> int:
        owner, found, tables = connection.execute(
            """SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)
            FROM pragma_application_id, pragma_user_version"""
        ).fetchone()
        if tables and owner != schema.APPLICATION_ID:
            raise StoreError(f"{self.file} was not written by rlnet. Use another data folder.")
        if found > len(schema.MIGRATIONS):
            raise StoreError(
                f"{self.file} has format {found}, from a newer rlnet; this one reads formats up "
                f"to {len(schema.MIGRATIONS)}. Upgrade rlnet, or use another data folder."
            )
        return found

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            code = code_of(error)
            words = TROUBLE.get(code, "{file} could not be used: {error}.")
            kind = DamageError if code == sqlite3.SQLITE_CORRUPT else StoreError
            raise kind(words.format(folder=self.folder, file=self.file, error=error)) from error

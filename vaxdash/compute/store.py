"""Workers share a store of bytes on disk. Whatever goes wrong with it is only a cache miss."""

import contextlib
import hashlib
import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import DBNAME, MODE_RAW

LOCK_WAIT_SECONDS = 0.05
REOPEN_AFTER_SECONDS = 5.0
CHECKSUM_BYTES = hashlib.sha256().digest_size
# A new database would meet these faults too. After any other, the contents are to blame.
_DISK_FAULTS = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY)

log = logging.getLogger(__name__)


class _BytesOnlyDisk(diskcache.Disk):  # type: ignore[misc]
    """diskcache unpickles any row that asks it to (CVE-2025-69872), and opens any file it names.

    Here every value lives in its row, so neither is ever done.
    """

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, bytes]:
        return 0, MODE_RAW, None, value

    def fetch(self, mode: int, filename: Any, value: Any, read: bool) -> bytes | None:
        return value if mode == MODE_RAW and isinstance(value, bytes) else None

    def remove(self, file_path: str) -> None:
        """No value has a file."""


def _checksum(key: str, value: bytes) -> bytes:
    return hashlib.sha256(key.encode() + value).digest()


def _make_private(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if os.name == "posix":
        status = folder.lstat()
        if folder.is_symlink() or status.st_uid != os.geteuid():
            raise PermissionError("the folder is a link, or belongs to another user")
        if status.st_mode & 0o077:
            folder.chmod(status.st_mode & 0o700)


class Store:
    """A store maps text to bytes, up to a size, in a private folder inside `parent`."""

    def __init__(self, parent: Path, size_bytes: int) -> None:
        self._folder = parent / "results"
        self._database = self._folder / DBNAME
        self._size_bytes = size_bytes
        self._cache: Any = None
        self._identity: tuple[int, int] | None = None
        self._closed_until = 0.0
        self._opening = threading.Lock()
        # This is held while the database may be locked, so that a job is not paused then.
        self.guard: contextlib.AbstractContextManager[Any] = contextlib.nullcontext()

    def get(self, key: str) -> bytes | None:
        with self._tolerating_faults():
            if (cache := self._open()) is not None and (row := cache.get(key)):
                # SQLite would not notice a changed digit inside a value.
                value: bytes = row[CHECKSUM_BYTES:]
                if row[:CHECKSUM_BYTES] == _checksum(key, value):
                    return value
        return None

    def set(self, key: str, value: bytes) -> None:
        with self._tolerating_faults():
            if (cache := self._open()) is not None:
                cache.set(key, _checksum(key, value) + value)

    def _current_identity(self) -> tuple[int, int] | None:
        """Return a value that changes after a fork, or if the database is deleted or replaced."""
        try:
            return os.getpid(), self._database.stat().st_ino
        except FileNotFoundError:
            return None

    def _open(self) -> Any:
        if not self._size_bytes or time.monotonic() < self._closed_until:
            return None
        with self._opening:
            if self._cache is None or self._identity != self._current_identity():
                self._cache = self._connect()
                self._identity = self._current_identity()
            return self._cache

    def _connect(self) -> Any:
        _make_private(self._folder)
        # diskcache would wait a whole minute for a locked database.
        with contextlib.closing(sqlite3.connect(self._database, LOCK_WAIT_SECONDS)) as probe:
            probe.execute("BEGIN EXCLUSIVE")
        return diskcache.Cache(
            self._folder,
            timeout=LOCK_WAIT_SECONDS,
            disk=_BytesOnlyDisk,
            size_limit=self._size_bytes,
            # No memory maps, which WAL needs too: a mapped file cut short kills the process.
            sqlite_journal_mode="truncate",
            sqlite_mmap_size=0,
            sqlite_synchronous=0,
            sqlite_cache_size=256,
        )

    @contextlib.contextmanager
    def _tolerating_faults(self) -> Iterator[None]:
        try:
            with self.guard:
                yield
        except Exception as error:
            # diskcache turns any failure to begin a write into Timeout, and keeps the cause here.
            cause = error.__context__ if isinstance(error, diskcache.Timeout) else error
            code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_BUSY:
                return
            log.warning("Working without the cache in %s for now: %s", self._folder, cause)
            self._cache = None
            self._closed_until = time.monotonic() + REOPEN_AFTER_SECONDS
            from_the_disk = isinstance(cause, OSError) or code in _DISK_FAULTS
            if not from_the_disk:
                for path in (self._database, self._folder / f"{DBNAME}-journal"):
                    with contextlib.suppress(OSError):
                        path.unlink()

"""A readers-writer lock."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator


class ReadWriteLock:
    """Any number of threads may read at once. One that changes things works alone, and may read."""

    def __init__(self) -> None:
        self._turn = threading.RLock()
        self._readers_changed = threading.Condition()
        self._reader_count = 0

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        with self._turn, self._readers_changed:
            self._reader_count += 1
        try:
            yield
        finally:
            with self._readers_changed:
                self._reader_count -= 1
                self._readers_changed.notify_all()

    @contextlib.contextmanager
    def changing(self) -> Iterator[None]:
        with self._turn:
            with self._readers_changed:
                self._readers_changed.wait_for(lambda: self._reader_count == 0)
            yield

    def keeping(self) -> threading.RLock:
        """While this is held, no other thread changes anything. Readers are not waited for."""
        return self._turn

"""Remembers which checks have passed, by the content of all that they read.

Keys hold no path of the clone, so all clones of one user share the cache.
"""

import hashlib
import os
import time
from collections.abc import Iterable
from pathlib import Path

FOLDER = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "knotwork-lint"
KEPT_SECONDS = 30 * 24 * 3600  # after the last use


class Keys:
    """Makes keys from the files as they are when first asked for."""

    def __init__(self) -> None:
        self._digests: dict[str, str] = {}

    def of(self, words: Iterable[str], paths: Iterable[str]) -> str:
        lines = [*words, *(f"{path} {self._digest(path)}" for path in paths)]
        text = "\n".join(lines).replace(os.getcwd(), ".")
        return hashlib.sha256(os.fsencode(text)).hexdigest()

    def _digest(self, path: str) -> str:
        if path not in self._digests:
            try:
                self._digests[path] = hashlib.sha256(Path(path).read_bytes()).hexdigest()
            except FileNotFoundError:
                self._digests[path] = "missing"
        return self._digests[path]


def has_passed(key: str) -> bool:
    try:
        os.utime(FOLDER / key)
    except OSError:
        return False
    return True


def note_pass(key: str) -> None:
    """A cache that cannot be written only makes lint slow."""
    try:
        FOLDER.mkdir(parents=True, exist_ok=True)
        (FOLDER / key).touch()
    except OSError:
        pass


def forget_unused() -> None:
    for entry in FOLDER.glob("*"):
        try:
            if entry.stat().st_mtime < time.time() - KEPT_SECONDS:
                entry.unlink()
        except OSError:
            pass

"""A table that is too dear to fill at every start, when a run needs little of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, MutableMapping
from typing import TypeVar

Entry = TypeVar("Entry")


class LazyTable(MutableMapping[str, Entry]):
    """Its sources are loaded in turn, only until a key is found. To list or count the keys loads them all.

    `load` enters the keys of one source, and no key has two sources. Those named in `first` are tried first.
    """

    def __init__(self, sources: Iterable[str], load: Callable[[str], object], first: Iterable[str]) -> None:
        self._entries: dict[str, Entry] = {}
        self._unloaded = dict.fromkeys([*first, *sorted(sources)])
        self._load = load

    def _load_until(self, key: object) -> None:
        for source in list(self._unloaded):
            self._load(source)
            self._unloaded.pop(source, None)  # not before, since a time limit may cut the loading short
            if key in self._entries:
                return

    def __contains__(self, key: object) -> bool:
        if key in self._entries:
            return True
        self._load_until(key)
        return key in self._entries

    def __getitem__(self, key: str) -> Entry:
        if key not in self._entries:
            self._load_until(key)
        return self._entries[key]

    def __setitem__(self, key: str, entry: Entry) -> None:
        self._entries[key] = entry

    def __delitem__(self, key: str) -> None:
        del self._entries[key]

    def __iter__(self) -> Iterator[str]:
        self._load_until(None)
        return iter(self._entries)

    def __len__(self) -> int:
        self._load_until(None)
        return len(self._entries)

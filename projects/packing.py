"""Hubs and results as JSON with their arrays apart. Parts are named by their checksum.

So a year of data that a hundred runs share is stored once, and a damaged part is noticed. Nothing is pickled.
"""

import hashlib
import json
import re
from datetime import date
from typing import Any, Protocol

import numpy as np

from engine.arrays import Numbers

ARRAY = "$array"
_ARRAY_IN_JSON = re.compile(r'\{"\$array": "([0-9a-f]{32})"\}')


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


class Store(Protocol):
    def __contains__(self, key: str, /) -> bool: ...
    def __getitem__(self, key: str, /) -> bytes: ...
    def __setitem__(self, key: str, content: bytes, /) -> None: ...


class Parts:
    def __init__(self, store: Store | None = None) -> None:
        self.store: Store = {} if store is None else store

    def add(self, data: Any) -> str:
        def plain(value: Any) -> Any:
            if isinstance(value, date):
                return value.isoformat()
            if isinstance(value, np.generic):
                return value.item()
            return {ARRAY: self.put(Numbers.of(value).data)}

        return self.put(json.dumps(data, default=plain).encode())

    def put(self, content: bytes) -> str:
        if (key := checksum(content)) not in self.store:
            self.store[key] = content
        return key

    def get(self, key: str) -> Any:
        def rich(table: dict[str, Any]) -> Any:
            is_array = table.keys() == {ARRAY} and str(table[ARRAY]) in self.store
            return np.frombuffer(self.store[table[ARRAY]], dtype="<f8") if is_array else table

        return json.loads(self.store[key], object_hook=rich)

    def arrays_of(self, key: str) -> list[str]:
        """Those that a document uses."""
        return sorted({array for array in _ARRAY_IN_JSON.findall(self.store[key].decode()) if array in self.store})

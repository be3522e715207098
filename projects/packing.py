"""Hubs and results as JSON with their arrays apart. Parts are named by their checksum.

So a year of data that a hundred runs share is stored once, and a damaged part is noticed. Nothing is pickled.
"""

import hashlib
import json
import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from engine.arrays import Numbers

ARRAY = "$array"
_ARRAY_IN_JSON = re.compile(r'\{"\$array": "([0-9a-f]{32})"\}')


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


@dataclass
class Parts:
    documents: dict[str, str] = field(default_factory=dict)
    arrays: dict[str, bytes] = field(default_factory=dict)
    uses: dict[str, set[str]] = field(default_factory=dict)  # the arrays of each document

    def add(self, data: Any) -> str:
        used: set[str] = set()

        def plain(value: Any) -> Any:
            if isinstance(value, date):
                return value.isoformat()
            if isinstance(value, np.generic):
                return value.item()
            content = Numbers.of(value).data
            self.arrays[key := checksum(content)] = content
            used.add(key)
            return {ARRAY: key}

        text = json.dumps(data, default=plain)
        key = checksum(text.encode())
        self.documents[key], self.uses[key] = text, used
        return key

    def copy_from(self, other: "Parts", key: str) -> str:
        """Take a document over without unpacking it."""
        self.documents[key], self.uses[key] = other.documents[key], other.uses[key]
        self.arrays |= {array: other.arrays[array] for array in other.uses[key]}
        return key

    def get(self, key: str) -> Any:
        def rich(table: dict[str, Any]) -> Any:
            is_array = table.keys() == {ARRAY} and str(table[ARRAY]) in self.arrays
            return np.frombuffer(self.arrays[table[ARRAY]], dtype="<f8") if is_array else table

        return json.loads(self.documents[key], object_hook=rich)

    def are_whole(self) -> bool:
        return (
            all(checksum(text.encode()) == key for key, text in self.documents.items())
            and all(checksum(content) == key for key, content in self.arrays.items())
            and all(set(_ARRAY_IN_JSON.findall(text)) == self.uses[key] for key, text in self.documents.items())
            and all(used <= self.arrays.keys() for used in self.uses.values())
        )

"""Array types shared by the engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, repr=False)
class Numbers:
    """Floats that are immutable and compare by value, so that a hub with a year of data is cheap to copy."""

    data: bytes

    @classmethod
    def of(cls, values: ArrayLike) -> "Numbers":
        return cls(np.asarray(values, dtype="<f8").tobytes())

    @property
    def array(self) -> Floats:
        return np.frombuffer(self.data, dtype="<f8")

    def __len__(self) -> int:
        return len(self.data) // 8

    def __repr__(self) -> str:
        return f"<{len(self)} numbers>"


def runs_of(mask: Mask) -> list[range]:
    """The unbroken runs of True."""
    edges = np.flatnonzero(np.diff(mask.astype(np.int8), prepend=0, append=0))
    return [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]

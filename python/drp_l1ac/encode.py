"""A message as one line of JSON. Large arrays go as bytes, since decimals cost more than the plan does."""

import binascii
import json
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

FEWEST_PACKED = 32
MOST_AXES = 3


def encode(message: dict[str, Any], convert: Callable[[Any], Any], arrays: int | None) -> bytes:
    """`convert` gives the JSON form of any other object, or raises. `arrays` is a file that the server reads."""
    end = 0

    def store(data: memoryview) -> int | str:
        nonlocal end
        if arrays is None or os.pwrite(arrays, data, end) < data.nbytes:
            return binascii.b2a_base64(data, newline=False).decode()
        end += data.nbytes
        return end - data.nbytes

    def default(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            if (
                value.dtype.kind != "f"
                or value.size < FEWEST_PACKED
                or value.ndim > MOST_AXES
                or np.ma.is_masked(value)
            ):
                return value.tolist()
            return {"float64": store(np.ascontiguousarray(value, dtype="<f8").data), "shape": value.shape}
        if isinstance(value, np.generic):
            return float(value) if isinstance(value, np.floating) else value.item()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Mapping):
            return dict(value)
        return np.asarray(value) if hasattr(value, "__array__") else convert(value)

    return json.dumps(message, default=default, separators=(",", ":")).encode() + b"\n"

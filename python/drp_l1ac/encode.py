"""A message as one line of JSON. Large arrays go as base64, since decimals cost more than the plan does."""

import binascii
import json
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

FEWEST_PACKED = 32
MOST_AXES = 3
PLACEHOLDER = b'"float64":"\\u0000"'


def encode(message: dict[str, Any], convert: Callable[[Any], Any]) -> bytes:
    """`convert` gives the JSON form of any other object, or raises."""
    packed: list[bytes] = []

    def default(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            if value.dtype.kind != "f" or value.size < FEWEST_PACKED or value.ndim > MOST_AXES or np.ma.is_masked(value):
                return value.tolist()
            packed.append(binascii.b2a_base64(np.ascontiguousarray(value, dtype="<f8").data, newline=False))
            return {"float64": "\0", "shape": value.shape}
        if isinstance(value, np.generic):
            return float(value) if isinstance(value, np.floating) else value.item()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Mapping):
            return dict(value)
        return np.asarray(value) if hasattr(value, "__array__") else convert(value)

    # The base64 is put in afterwards, which spares the encoder a search of it for characters to escape.
    first, *rest = json.dumps(message, default=default, separators=(",", ":")).encode().split(PLACEHOLDER)
    parts = [first]
    for data, text in zip(packed, rest, strict=True):
        parts += (b'"float64":"', data, b'"', text)
    parts.append(b"\n")
    return b"".join(parts)

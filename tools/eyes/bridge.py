"""Our C code for reading, calibration, features and the switch itself, over NumPy arrays."""
import ctypes
import os
from pathlib import Path
from typing import Optional

import numpy as np

from ..fitting.native import LIBRARY, Array, address, constant

FEATURES, SHAPE_FEATURES, COMMON_FEATURES, UNITS, LINEAR_UNITS, FIRST_WEIGHT = map(constant, (
    "FEATURE_COUNT", "SHAPE_FEATURES", "COMMON_FEATURES", "EYES_UNITS", "LINEAR_UNITS",
    "FIRST_WEIGHT"))
FRAMES_A_SECOND = 4
MOST_SAMPLES = 1 << 20


class Session(ctypes.Structure):
    _fields_ = [("label", ctypes.c_char_p), ("rate_hz", ctypes.c_double),
                ("signals", ctypes.c_size_t * 6)]


def read(recording: Path, channel: str) -> tuple[Array, float]:
    values, count, rate = np.empty(MOST_SAMPLES), ctypes.c_size_t(MOST_SAMPLES), ctypes.c_double()
    LIBRARY.bridge_read_channel.restype = ctypes.c_char_p
    problem = LIBRARY.bridge_read_channel(os.fsencode(recording), channel.encode(),
                                          ctypes.byref(count), address(values), ctypes.byref(rate))
    if problem:
        raise ValueError(os.fsdecode(problem))
    return values[:count.value].copy(), rate.value


def call(function: str, label: str, rate: float, signals: list[Array], *others: Array) -> int:
    signals = [np.ascontiguousarray(values, np.float64) for values in signals]
    places = [number for values in signals for number in (values.ctypes.data, len(values))]
    session = Session(label.encode(), rate, (ctypes.c_size_t * 6)(*places))
    return int(getattr(LIBRARY, function)(ctypes.byref(session), *map(address, others)))


def features(label: str, rate: float, samples: list[Array], signal: Array) -> Array:
    """A row for each usable frame, or none if the calibration is refused."""
    rows = np.empty((int(len(signal) / rate + 1) * FRAMES_A_SECOND, FEATURES), np.float32)
    return rows[:call("bridge_features", label, rate, [*samples, signal], rows)]


def follow(networks: Array, label: str, rate: float, samples: Optional[list[Array]],
           signal: Array) -> Array:
    """The state of each second, or none if the calibration is refused."""
    states = np.empty(int(len(signal) / rate) + 1, np.int8)
    count = call("bridge_follow", label, rate, [*(samples or [np.empty(0)] * 2), signal], networks,
                 states)
    return states[:count]

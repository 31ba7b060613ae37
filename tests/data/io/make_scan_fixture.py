"""Writes exchange.h5: two slices of a disc that lies on the axis, as a scanner's counts."""

from pathlib import Path

import h5py
import numpy as np

chords = 2 * np.sqrt(np.maximum(25 - (np.arange(16) - 8.0) ** 2, 0))
counts = 100 + 20000 * np.exp(-np.outer([0.1, 0.2], chords))
with h5py.File(Path(__file__).parent / "exchange.h5", "w") as file:
    file["exchange/data"] = np.tile(counts, (12, 1, 1)).round().astype("u2")
    file["exchange/data_white"] = np.full((3, 2, 16), 20100, "u2")
    file["exchange/data_dark"] = np.full((2, 2, 16), 100, "u2")
    file["exchange/theta"] = 15.0 * np.arange(12)

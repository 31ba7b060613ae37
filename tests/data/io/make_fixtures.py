"""Writes the NumPy and SciPy files in this folder. version1.npz is not among them: it must never be rewritten."""

import zipfile
from pathlib import Path

import numpy as np
import scipy.sparse

HERE = Path(__file__).parent
COUNTING = np.arange(6).reshape(2, 3)


def main() -> None:
    # Every member is COUNTING in another type, byte order and memory order.
    types = {}
    for code in "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 g c8 c16 G".split():
        values = COUNTING * (1 - 1j) if np.dtype(code).kind == "c" else COUNTING
        types[f"{code}_little_c"] = values.astype("<" + code, order="C")
        types[f"{code}_big_fortran"] = values.astype(">" + code, order="F")
    np.savez_compressed(HERE / "types.npz", **types)

    for major in (1, 2, 3):
        with open(HERE / f"format{major}.npy", "wb") as file:
            np.lib.format.write_array(file, COUNTING.astype(float), version=(major, 0))

    np.savez_compressed(
        HERE / "mixed.npz",
        flags=np.array([True, False]),
        cube=np.arange(24).reshape(2, 3, 4),
        text="größe",
        objects=np.array([None], dtype=object),
        records=np.zeros(1, dtype=[("a", "f8")]),
    )

    # Unsorted, and with the 5 in two parts.
    entries = scipy.sparse.coo_matrix(([2.0, 4, 1, 3, 2, 3], ([1, 1, 0, 1, 0, 1], [2, 1, 1, 2, 2, 0])))
    for form in ("coo", "csr", "csc", "dia"):
        scipy.sparse.save_npz(HERE / f"{form}.npz", entries.copy().asformat(form))

    # With no room in the plain fields, every size and offset goes into its ZIP64 form.
    zipfile.ZIP64_LIMIT = 0  # type: ignore[misc]
    np.savez(HERE / "zip64.npz", A=COUNTING)


if __name__ == "__main__":
    main()

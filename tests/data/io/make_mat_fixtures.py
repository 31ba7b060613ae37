"""Writes the MATLAB files in this folder. version1.mat is not among them: it must never be rewritten."""

import gzip
import io
import struct
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse

HERE = Path(__file__).parent
COUNTING = np.arange(6.0).reshape(2, 3)


def element(kind: int, data: bytes) -> bytes:
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def array(kind: int, *parts: bytes) -> bytes:
    return element(14, element(6, struct.pack("<II", kind, 0)) + b"".join(parts))


def beyond_scipy() -> bytes:
    """Doubles stored as bytes, and objects, as MATLAB writes them."""

    def head(name: bytes, rows: int, cols: int) -> bytes:
        return element(5, struct.pack("<ii", rows, cols)) + element(1, name)

    def small(name: bytes) -> bytes:
        return array(6, head(name, 2, 3), element(2, COUNTING.astype("u1").tobytes("F")))

    def table(name: bytes) -> bytes:
        return array(17, element(1, name), element(1, b"MCOS"), element(1, b"table"), small(b""))

    fields = struct.pack("<HHi", 5, 4, 2) + element(1, b"t\0e\0A\0")
    mixed = array(2, head(b"mixed", 1, 1), fields, table(b""), element(14, b""), small(b""))
    return table(b"T") + small(b"small") + mixed + small(b"")


def write_hdf5(path: Path) -> None:
    def mark(item: h5py.HLObject, name: str) -> h5py.HLObject:
        item.attrs["MATLAB_class"] = np.bytes_(name)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        mark(file.create_dataset("A", data=COUNTING.T, compression="gzip"), "double")
        mark(file.create_dataset("T", data=np.ones((1, 6), "u4")), "table")
        inner = mark(file.create_dataset("#refs#/a", data=COUNTING), "double")
        mark(file.create_dataset("cell", data=[[inner.ref]], dtype=h5py.ref_dtype), "cell")
        mark(file.create_group("f"), "function_handle")
        mark(file.create_group("many"), "struct").create_dataset("A", data=[[inner.ref] * 2], dtype=h5py.ref_dtype)
        fields = mark(file.create_group("s"), "struct")
        mark(fields.create_dataset("A", data=COUNTING.T.astype("i2")), "int16")
        mark(fields.create_dataset("text", data=np.ones((1, 6), "u4")), "string")
    with open(path, "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def main() -> None:
    common = {
        "A": COUNTING,
        "Z": COUNTING * (1 - 1j),
        "S": scipy.sparse.csr_matrix(COUNTING),  # v4 gets its entries row by row
        "W": scipy.sparse.csr_matrix(COUNTING * 1j),
        "word": "abc",
    }
    scipy.io.savemat(HERE / "v4.mat", common, format="4")
    more = {
        "flags": np.array([[True, False]]),
        "L": scipy.sparse.csc_matrix(COUNTING > 2),
        "cube": np.arange(12, dtype="i2").reshape(2, 3, 2),
        "cell": np.array([COUNTING, "a"], dtype=object),
        "lines": np.array(["ab", "cd"]),
        "s": {"A": COUNTING, "inner": {"x": 7.0}, "S": common["S"], "word": "größe"},
    }
    for name, compress in (("v5.mat", False), ("v7.mat", True)):
        made = io.BytesIO()
        scipy.io.savemat(made, common | more, do_compression=compress)
        (HERE / name).write_bytes(b"MATLAB 5.0 MAT-file".ljust(116) + made.getvalue()[116:] + beyond_scipy())
    write_hdf5(HERE / "v73.mat")

    market = b"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1.5\n2 1 -3\n"
    (HERE / "small.mtx").write_bytes(market)
    (HERE / "small.mtx.gz").write_bytes(gzip.compress(market, mtime=0))
    (HERE / "small.csv.gz").write_bytes(gzip.compress(b"a,b\n1.5,0\n", mtime=0) + gzip.compress(b"-3,0\n", mtime=0))


if __name__ == "__main__":
    main()

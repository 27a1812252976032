"""Checks that SciPy reads the files "ours-*" in a folder, and writes "theirs-*" beside them."""

import pathlib
import sys

import numpy as np
import scipy.io
import scipy.sparse as sp

folder = pathlib.Path(sys.argv[1])
readers = {
    ".mtx": scipy.io.mmread,
    ".gz": scipy.io.mmread,
    ".hb": scipy.io.hb_read,
    ".npz": sp.load_npz,
    ".npy": np.load,
    ".csv": lambda path: np.loadtxt(path, delimiter=",", dtype=complex),
}

for field, dtype in [("real", float), ("complex", complex)]:
    dense = np.fromfile(folder / f"{field}.raw", dtype=dtype).reshape(6, 6)
    for path in folder.glob(f"ours-{field}-*"):
        read = readers[path.suffix](str(path))
        if np.array_equal(read.toarray() if sp.issparse(read) else read, dense):
            print(path.name)

    A = sp.csr_array(dense)
    name = lambda ending: str(folder / f"theirs-{field}-{ending}")
    scipy.io.mmwrite(name("sparse.mtx"), A)
    scipy.io.mmwrite(name("general.mtx"), A, symmetry="general")
    scipy.io.mmwrite(name("dense.mtx"), dense)
    for layout in ["csr", "csc", "coo", "dia"]:
        sp.save_npz(name(f"{layout}.npz"), A.asformat(layout), compressed=layout != "csc")
    sp.save_npz(name("bsr.npz"), A.tobsr((2, 3)))
    np.savez(name("dense.npz"), A=dense, b=dense[:, 0])
    np.save(name("rows.npy"), dense)
    np.save(name("columns.npy"), np.asfortranarray(dense.astype(dense.dtype.newbyteorder(">"))))
    np.savetxt(name("table.txt"), dense)
    np.savetxt(name("table.csv"), dense, delimiter=",", header="a,b,c,d,e,f")
    if field == "real":
        scipy.io.hb_write(name("sparse.hb"), A.tocsc())

for dtype in ["bool", "int8", "uint16", "int32", "int64", "float16", "float32"]:
    np.save(folder / f"vector-{dtype}.npy", np.array([1, 0, 1], dtype=dtype))

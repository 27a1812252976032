"""CHOLMOD and UMFPACK: the jobs "factor" and "many"."""

import numpy as np
import scipy.sparse as sp
import sksparse
from protocol import cols, finish, load, repeat, rows, rtol, trial
from sksparse.cholmod import cho_factor
from sksparse.umfpack import umf_factor

dtype = np.complex128 if trial["field"] == "complex" else np.float64
arrays = load("values", dtype), load("columns", np.int32), load("pointers", np.int32)
A = sp.csc_array(sp.csr_array(arrays, (rows, cols)))
b = np.array(load("b", dtype))
# The loads of src/contestants/factors.ts. The last is b itself.
count = 50 if trial["job"] == "many" else 1
loads = [b * (1 + 0.5 * np.sin(k * np.arange(rows))) for k in reversed(range(count))]


def call():
    factors = cho_factor(A, lower=True, order="default") if trial["method"] == "cholesky" else umf_factor(A)
    for r in loads:
        x = factors.solve(r)
        # The runner asks for less than 1e-8 only after the plain answer has fallen short.
        if rtol < 1e-8:
            x += factors.solve(r - A @ x)
    return x


seconds, x = repeat(call)
finish(x.view(np.float64), seconds=seconds, version=f"scikit-sparse {sksparse.__version__}")

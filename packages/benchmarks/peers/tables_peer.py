"""The job "table": pandas reads a dense CSV file, and SciPy a compressed .npz file.

The job "save" writes that file with the same library, and times nothing.
"""

import numpy as np
import pandas as pd
import scipy
import scipy.sparse as sp
from protocol import cols, finish, load, path, repeat, rows, trial

is_csv = trial["method"] == "csv"
file = path("table." + trial["method"])

if trial["job"] == "save":
    values = load("values")
    if is_csv:
        pd.DataFrame(values.reshape(-1, 50)).add_prefix("x").to_csv(file, index=False)
    else:
        sp.save_npz(file, sp.csr_matrix((values, load("columns", np.int32), load("pointers", np.int32)), (rows, cols)))
    finish([])
elif is_csv:
    seconds, table = repeat(lambda: pd.read_csv(file))
    finish(table.to_numpy().ravel(), seconds=seconds, version=f"pandas {pd.__version__}")
else:
    seconds, A = repeat(lambda: sp.load_npz(file))
    finish(A.data, seconds=seconds, version=f"SciPy {scipy.__version__} for .npz")

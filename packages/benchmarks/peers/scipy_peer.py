"""SciPy's iterative solvers, SuperLU, PROPACK, ARPACK and Matrix Market reader."""

import inspect
import json

import numpy as np
import objectives
import scipy
import scipy.io
import scipy.optimize
import scipy.sparse
import scipy.sparse.linalg as linalg
from protocol import cols, finish, load, path, repeat, rows, rtol, steps, trial

method = trial["method"]


def matrix():
    parts = load("values"), load("columns", np.int32), load("pointers", np.int32)
    return scipy.sparse.csr_matrix(tuple(np.array(part) for part in parts), shape=(rows, cols))


def counting(A):
    """A as an operator that counts its products, for one call outside the timing."""
    count = [0]

    def product(M):
        def apply(x):
            count[0] += 1
            return M @ x

        return apply

    return linalg.LinearOperator(A.shape, product(A), product(A.T), dtype=A.dtype), count


def direct(A, b):
    by_columns = A.tocsc()
    seconds, x = repeat(lambda: linalg.splu(by_columns, permc_spec="MMD_AT_PLUS_A").solve(b))
    return x, {"seconds": seconds}


def pressure():
    """The matrix is singular, so the last cell is held at zero."""
    x, figures = direct(matrix()[:-1, :-1], np.array(load("b"))[:-1])
    return np.append(x, 0), figures


def minimize():
    f, count = getattr(objectives, json.loads(trial["input"])["name"]), [0]

    def counted(x):
        count[0] += 1
        return f(x)

    x0, options = np.array(load("b")), {"gtol": rtol, "norm": 2}
    seconds, result = repeat(lambda: scipy.optimize.minimize(counted, x0, jac=True, method="CG", options=options))
    return result.x, {"seconds": seconds, "iterations": result.nit, "products": count[0] // len(seconds)}


def solve():
    A, b = matrix(), np.array(load("b"))
    if method == "direct":
        return direct(A, b)
    solver = getattr(linalg, method)
    # SciPy renamed tol to rtol in 1.12.
    options = {"rtol" if "rtol" in inspect.signature(solver).parameters else "tol": rtol}
    options.update({"restart": 30, "maxiter": steps // 30} if method == "gmres" else {"maxiter": steps})
    seconds, (x, _) = repeat(lambda: solver(A, b, **options))
    return x, {"seconds": seconds, "iterations": steps, "products": steps * (2 if method == "bicgstab" else 1)}


def lstsq():
    A, b = matrix(), np.array(load("b"))
    limit = {"iter_lim" if method == "lsqr" else "maxiter": steps}
    seconds, result = repeat(lambda: getattr(linalg, method)(A, b, atol=0, btol=0, conlim=0, **limit))
    return result[0], {"seconds": seconds, "iterations": int(result[2]), "products": 2 * int(result[2]) + 1}


def svds():
    A, k = matrix(), int(trial["k"])
    # svds squares its tolerance. PROPACK's default of 10k steps is often too few.
    limit = min(rows, cols, 10 * k + 500) if method == "propack" else None
    call = lambda M: linalg.svds(M, k, tol=rtol**0.5, maxiter=limit, solver=method, random_state=1)
    seconds, (u, s, vt) = repeat(lambda: call(A))
    operator, count = counting(A)
    call(operator)
    return np.concatenate([s, u.T.ravel(), vt.ravel()]), {"seconds": seconds, "products": count[0]}


def product():
    A, x = matrix(), np.array(load("b"))
    seconds, y = repeat(lambda: A @ x)
    return y, {"seconds": seconds, "products": 1}


def read():
    if hasattr(scipy.io, "_fast_matrix_market"):
        scipy.io._fast_matrix_market.PARALLELISM = int(trial["cores"])
    seconds, A = repeat(lambda: scipy.io.mmread(path(f"{method}.mtx")))
    return A.tocsr().data, {"seconds": seconds}


jobs = {job.__name__: job for job in (solve, lstsq, svds, product, read, pressure, minimize)}
answer, figures = jobs[trial["job"]]()
finish(answer, version=f"SciPy {scipy.__version__}", **figures)

"""PETSc, on one rank per core. The matrix is assembled before the clock starts."""

import numpy as np
import petsc4py

petsc4py.init([])
from petsc4py import PETSc
from protocol import cols, finish, load, repeat, rows, rtol, steps, trial

world = PETSc.COMM_WORLD
rank, ranks = world.getRank(), world.getSize()


def share(count):
    return count * rank // ranks, count * (rank + 1) // ranks


def slowest(seconds):
    times.array[0] = seconds
    return times.max()[1]


def assemble():
    (first, last), (left, right) = share(rows), share(cols)
    pointers = np.array(load("pointers", np.int32)[first : last + 1])
    entries = slice(pointers[0], pointers[-1])
    csr = pointers - pointers[0], np.array(load("columns", np.int32)[entries]), np.array(load("values")[entries])
    A = PETSc.Mat().createAIJ(size=((last - first, rows), (right - left, cols)), csr=csr)
    x, b = A.createVecs()
    b.array[:] = load("b")[first:last]
    return A, x, b


def solve():
    ksp = PETSc.KSP().create()
    ksp.setOperators(A)
    ksp.setFromOptions()
    ksp.solve(b, x)
    iterations = ksp.getIterationNumber()
    ksp.destroy()
    return iterations


def choose(method, preconditioner):
    options = PETSc.Options()
    options["ksp_type"] = {"bicgstab": "bcgs"}.get(method, method)
    name = {"incompleteCholesky": "icc", "amg": "gamg"}.get(preconditioner, preconditioner)
    if ranks > 1 and name in ("icc", "ilu"):
        options["pc_type"], options["sub_pc_type"] = "bjacobi", name
    else:
        options["pc_type"] = name
    options["ksp_rtol"], options["ksp_atol"], options["ksp_divtol"] = rtol, 0, 1e300
    options["ksp_max_it"] = steps or 100000
    if name != "none":
        # Stop on the true residual, as the others do.
        options["ksp_norm_type"] = "unpreconditioned"
        if method == "gmres":
            options["ksp_pc_side"] = "right"


times = PETSc.Vec().createMPI((1, ranks))
A, x, b = assemble()
if trial["job"] == "product":
    seconds, _ = repeat(lambda: A.mult(b, x), slowest)
    figures = {"products": 1}
else:
    choose(trial["method"], trial["preconditioner"])
    seconds, iterations = repeat(solve, slowest)
    figures = {"iterations": iterations, "products": iterations * (2 if trial["method"] in ("bicgstab", "lsqr") else 1)}

gather, whole = PETSc.Scatter.toZero(x)
gather.scatter(x, whole)
if rank == 0:
    finish(whole.array, seconds=seconds, version="PETSc %d.%d.%d" % PETSc.Sys.getVersion(), **figures)

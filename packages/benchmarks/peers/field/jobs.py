"""Eigenvalue, SVD and least-squares jobs as their users pose them, with reference answers.

    jobs.py FOLDER [--seed S] [--scale F] [NAME...]

NAME.json gives the job, its sizes, k and the reference values. Arrays are NAME.KEY.npz (sparse) or
NAME.KEY.npy. --scale multiplies the number of unknowns or rows.
"""

import argparse, json, os, warnings, zlib
from pathlib import Path
import numpy as np, scipy.io, scipy.linalg as la, scipy.sparse as sp, scipy.sparse.linalg as sla
from scipy.interpolate import BSpline
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull, cKDTree
from sksparse.cholmod import CholmodWarning, cho_factor

warnings.simplefilter("ignore", CholmodWarning)  # fixed effects are singular on purpose

JOBS, args = {}, argparse.Namespace()


def job(f):
    JOBS[f.__name__] = f
    return f


def size(n, dimensions=1):
    return max(4, round(n * args.scale ** (1 / dimensions)))


def diag(d):
    return sp.diags_array(np.asarray(d, float)).tocsr()


def second(n):
    return sp.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(n, n))


def onehot(g):
    return sp.csr_array((np.ones(len(g)), (np.arange(len(g)), g)))


def public(name):
    return sp.csr_array(
        scipy.io.mmread(next(Path(os.environ["KRYLOV_MATRICES"]).glob(name + ".mtx*")), spmatrix=False)
    )


# ---- Eigenvalues. M is a vector (lumped mass), a matrix, or absent.


def lowest(A, k, M=None, shift=0.0, zeros=0, kind="lowest"):
    """The reference is shift-invert, with spare values so that copies are not missed."""
    B = diag(M) if M is not None and M.ndim == 1 else M
    A = sp.csr_array((A + A.T) / 2)
    w = sla.eigsh(A.tocsc(), k + 10, B, sigma=shift, return_eigenvectors=False, rng=1)
    w = np.sort(w[np.argsort(abs(w - shift))[:k]])
    w[:zeros] = 0
    return dict(job=kind, k=k, shift=shift, values=w, A=A, M=M)


def lumped(M, total=None):
    d = M.diagonal()
    return d * (total or M.sum()) / d.sum()


@job
def beam(rng):
    "A steel cantilever of Hermite elements; the first eigenvalue is 1.8751^4 EI / (m L^4)."
    n = size(500)
    h = 2 / n
    EI, m = 210e9 * 8.33e-6, 78.5
    e = (
        EI
        / h**3
        * np.array(
            [
                [12, 6 * h, -12, 6 * h],
                [6 * h, 4 * h * h, -6 * h, 2 * h * h],
                [-12, -6 * h, 12, -6 * h],
                [6 * h, 2 * h * h, -6 * h, 4 * h * h],
            ]
        )
    )
    at = 2 * np.arange(n)[:, None] + np.arange(4)
    K = sp.csr_array((np.tile(e.ravel(), n), (np.repeat(at, 4, 1).ravel(), np.tile(at, 4).ravel())))
    M = np.bincount(at.ravel(), np.tile(m * h * np.array([0.5, h * h / 78, 0.5, h * h / 78]), n))
    return lowest(K[2:, 2:], 6, M[2:])


def plate_matrices():
    import skfem as f
    from skfem.helpers import dd, ddot, trace

    basis = f.Basis(
        f.MeshTri.init_tensor(np.linspace(0, 1.5, size(61, 2)), np.linspace(0, 1, size(41, 2))),
        f.ElementTriMorley(),
    )
    K = f.BilinearForm(lambda u, v, _: 0.7 * ddot(dd(u), dd(v)) + 0.3 * trace(dd(u)) * trace(dd(v))).assemble(
        basis
    )
    M = f.BilinearForm(lambda u, v, _: u * v).assemble(basis)
    free = basis.complement_dofs(basis.get_dofs(lambda x: x[0] == 0))
    return sp.csr_array(K[free][:, free]), sp.csr_array(M[free][:, free])


@job
def plate(rng):
    K, M = plate_matrices()
    return lowest(K, 10, lumped(M, 1.5))


@job
def plate_consistent(rng):
    K, M = plate_matrices()
    return lowest(K, 10, M)


@job
def solid(rng):
    import skfem as f
    from skfem.models.elasticity import lame_parameters, linear_elasticity

    mesh = f.MeshHex.init_tensor(*(np.linspace(0, a, size(n, 3)) for a, n in [(2, 81), (0.15, 8), (0.1, 6)]))
    basis = f.Basis(mesh, f.ElementVector(f.ElementHex1()), intorder=3)
    K = sp.csr_array(linear_elasticity(*lame_parameters(210e9, 0.3)).assemble(basis))
    M = f.LinearForm(lambda v, _: 7850 * v.sum(0)).assemble(basis)
    free = basis.complement_dofs(basis.get_dofs(lambda x: x[0] == 0))
    return lowest(K[free][:, free], 10, M[free])


@job
def membrane_penalty(rng):
    "The rim is held by large diagonal entries, as many finite-element codes do it."
    n = size(100, 2)
    rim = np.ones((n, n))
    rim[1:-1, 1:-1] = 0
    return lowest(sp.kronsum(second(n), second(n)) + diag(1e10 * rim.ravel()), 6)


def surface(p):
    "Cotangent Laplacian and lumped mass of a lobed surface through the directions p."
    p = p / la.norm(p, axis=1)[:, None]
    t = ConvexHull(p).simplices
    n = len(p)
    p = (
        p
        * (1 + 0.25 * np.sin(3 * p[:, 0] + 1) * np.cos(4 * p[:, 1]) + 0.15 * p[:, 2] ** 3)[:, None]
        * [1.5, 1, 0.8]
    )
    W = sp.csr_array((n, n))
    for c in range(3):
        o, i, j = np.roll(t, c, 1).T
        a, b = p[i] - p[o], p[j] - p[o]
        area = la.norm(np.cross(a, b), axis=1) / 2
        W += sp.csr_array(((a * b).sum(1) / area / 4, (i, j)), (n, n))
    W += W.T
    return lowest(diag(W.sum(1)) - W, 50, np.bincount(t.ravel(), np.repeat(area / 3, 3)), -0.01, 1)


@job
def mesh_even(rng):
    i = np.arange(size(30000)) + 0.5
    z = 1 - 2 * i / len(i)
    a = i * np.pi * (3 - 5**0.5)
    r = np.sqrt(1 - z * z)
    return surface(np.c_[r * np.cos(a), r * np.sin(a), z])


def graph(points, k, normalized):
    n = len(points)
    near = cKDTree(points).query(points, 11)[1][:, 1:]
    W = sp.csr_array((np.ones(near.size), (np.repeat(np.arange(n), 10), near.ravel())))
    W.resize(n, n)
    W = W.maximum(W.T)
    d = W.sum(1)
    L = diag(d) - W
    return lowest(
        diag(d**-0.5) @ L @ diag(d**-0.5) if normalized else L, k, None, -1e-5, connected_components(W)[0]
    )


@job
def fiedler(rng):
    t, y = rng.random((2, size(50000)))
    t = 4.7 * (1 + 2 * t)
    return graph(np.c_[t * np.cos(t), 21 * y, t * np.sin(t)], 2, False)


@job
def clusters(rng):
    n = size(10000)
    return graph(1.6 * rng.normal(size=(10, 8))[rng.integers(10, size=n)] + rng.normal(size=(n, 8)), 10, True)


@job
def hydrogen(rng):
    n = size(20000)
    h = 100 / n
    return lowest(second(n) / (2 * h * h) - diag(1 / (h * np.arange(1, n + 1))), 5, None, -0.6)


@job
def anderson(rng):
    n = size(120, 2)
    return lowest(
        sp.kronsum(second(n), second(n)) + diag(rng.uniform(-1, 1, n * n)), 10, None, 3.0, kind="interior"
    )


@job
def spins(rng):
    n = 20 + 2 * round(np.log2(args.scale) / 2)
    s = np.arange(2**n)
    s = s[np.bitwise_count(s) == n // 2]
    H = 0
    for i in range(n):
        pair = 1 << i | 1 << (i + 1) % n
        differ = np.bitwise_count(s & pair) == 1
        at = np.flatnonzero(differ)
        H = (
            H
            + diag(0.25 - 0.5 * differ)
            + sp.csr_array((np.full(len(at), 0.5), (at, np.searchsorted(s, s[at] ^ pair))), (len(s),) * 2)
        )
    return dict(job="lowest", k=2, A=H, values=np.sort(sla.eigsh(H, 4, which="SA", tol=1e-11, rng=1)[0])[:2])


for name in "bcsstk14 bcsstk16 bcsstk18 s3rmt3m3 1138_bus nos5".split():
    JOBS[name] = lambda rng, name=name: lowest(public(name), 6)


@job
def markov(rng):
    n = size(20000)
    i = np.repeat(np.arange(n), 6)
    j = np.where(
        rng.random(6 * n) < 0.02, rng.integers(n, size=6 * n), (i + rng.integers(-200, 201, 6 * n)) % n
    )
    P = sp.csr_array((rng.random(6 * n), (i, j)), (n, n))
    P = (diag(1 / P.sum(1)) @ P).T
    return dict(job="nonsymmetric", k=5, A=P, values=np.sort(abs(sla.eigs(P, 9, tol=1e-11, rng=1)[0]))[-5:])


# ---- Singular values, ascending like the rest


def top(A, k, kind):
    if sp.issparse(A):
        A = sp.csr_array(A)
        mean = A.mean(0) * (kind == "pca")
        C = sla.LinearOperator(
            A.shape,
            lambda x: A @ x.ravel() - mean @ x.ravel(),
            lambda y: A.T @ y.ravel() - mean * y.sum(),
            dtype=float,
        )
        return dict(
            job=kind, k=k, A=A, values=np.sort(sla.svds(C, k, tol=1e-6, return_singular_vectors=False, rng=1))
        )
    return dict(job=kind, k=k, A=A, values=la.svdvals(A - A.mean(0))[:k][::-1])


@job
def cells(rng):
    m, n = size(20000), 5000
    base = rng.lognormal(0, 1.3, n)
    base *= 0.062 / base.mean()
    types = base * np.exp(rng.normal(size=(20, n)) * (rng.random((20, n)) < 0.1))
    X = sp.vstack(
        [sp.csr_array(rng.poisson(t * rng.lognormal(0, 0.3, (m // 20, 1))).astype(float)) for t in types]
    ).tocsr()
    X = sp.csr_array(diag(1e3 / X.sum(1)) @ X).log1p()
    return top(X, 50, "pca")


def table(rng):
    m = size(5000)
    X = (
        (rng.normal(size=(m, 60)) / np.arange(1, 61)) @ rng.normal(size=(60, 1000))
        + 0.5 * rng.normal(size=(m, 1000))
        + 3
    )
    return X.astype(np.float32).astype(float)


@job
def table_k10(rng):
    return top(table(rng), 10, "pca")


@job
def table_k100(rng):
    return top(table(rng), 100, "pca")


@job
def lsa(rng):
    m, n, words = size(12000), 20000, 100
    topics = np.array([rng.permutation(n) for _ in range(300)])
    rank = (n ** rng.random((m, words))).astype(int) - 1
    topic = rng.integers(300, size=(m, 3))[:, rng.integers(3, size=words)]
    term = np.where(rng.random((m, words)) < 0.5, rank, topics[topic, rank])
    X = sp.csr_array((np.ones(term.size), (np.repeat(np.arange(m), words), term.ravel())), (m, n))
    X = X @ diag(1 + np.log(m / (1 + (X > 0).sum(0))))
    return top(diag(1 / sla.norm(X, axis=1)) @ X, 200, "svd")


def flow(n):
    T = second(n) + 0.3 * sp.diags_array([-1.0, 1.0], offsets=[-1, 0], shape=(n, n))
    return sp.kronsum(T, second(n)).tocsr()


def bottom(A, k):
    if A.shape[1] <= 2000:
        return la.svdvals(A.toarray())[::-1][:k]
    lu = sla.splu(A.tocsc())
    return np.sort(
        sla.eigsh(sla.LinearOperator(A.shape, lambda x: lu.solve(lu.solve(x, "T")), dtype=float), k, rng=1)[0]
        ** -0.5
    )


def smallest(A):
    return dict(job="smallest", k=6, A=A, values=bottom(A, 6))


def condition(A):
    return dict(
        job="condition", A=A, values=sla.svds(A, 1, return_singular_vectors=False, rng=1) / bottom(A, 1)
    )


JOBS["smallest_flow"] = lambda rng: smallest(flow(size(100, 2)))
JOBS["condition_flow"] = lambda rng: condition(flow(size(100, 2)))
for name in ["illc1850", "west0479"]:
    JOBS["smallest_" + name] = lambda rng, name=name: smallest(public(name))
for name in ["bcsstk14", "west0479", "sherman5"]:
    JOBS["condition_" + name] = lambda rng, name=name: condition(public(name))

# ---- Least squares. Each of the first `watch` coefficients is judged alone; without it, the norm of x.


def exact(A, b):
    "Modified Gram-Schmidt in extended precision."
    Q = np.c_[A, b].T.astype(np.longdouble, order="C")
    n = len(Q) - 1
    R = np.zeros((n, n + 1), Q.dtype)
    x = np.zeros(n, Q.dtype)
    for j in range(n):
        R[j, j] = np.sqrt(Q[j] @ Q[j])
        Q[j] /= R[j, j]
        R[j, j + 1 :] = Q[j + 1 :] @ Q[j]
        Q[j + 1 :] -= np.outer(R[j, j + 1 :], Q[j])
    for j in reversed(range(n)):
        x[j] = (R[j, n] - R[j, :n] @ x) / R[j, j]
    return x.astype(float)


def refined(A, b, damp=0.0):
    "Slightly shifted normal equations, refined on the true residual."
    N = (A.T @ A).tocsc()
    F = cho_factor(sp.csc_array(N + diag(1e-13 * N.diagonal() + damp**2)))
    x = np.zeros(A.shape[1])
    for _ in range(8):
        x += F.solve(A.T @ (b - A @ x) - damp**2 * x)
    return x


def fit(A, b, x=None, **more):
    if x is None:
        x = refined(A, b, more.get("damp", 0.0)) if sp.issparse(A) else exact(A, b)
    if not sp.issparse(A):
        more.setdefault("watch", len(x))
    return dict(job="lstsq", A=A, b=b, x=x, residual=la.norm(b - A @ x), **more)


def powers(t, degree):
    return np.vander(np.asarray(t, float), degree + 1, increasing=True)


def panel(rng, covariates):
    "Wages on covariates, worker and firm effects. Few workers move, mostly to firms nearby."
    w = size(100000)
    f = w // 10
    step = (rng.random((w, 10)) < 0.05) * np.round(30 * rng.standard_t(2, (w, 10))).astype(int)
    firm = np.unique((rng.integers(f, size=(w, 1)) + step.cumsum(1)).ravel() % f, return_inverse=True)[1]
    worker = np.repeat(np.arange(w), 10)
    X, beta = covariates(firm, f)
    y = X @ beta + rng.normal(size=w)[worker] + rng.normal(size=f)[firm] + 0.3 * rng.normal(size=10 * w)
    return fit(
        sp.hstack([sp.csr_array(X), onehot(worker), onehot(firm)]).tocsr(), y, watch=len(beta), singular=True
    )


@job
def effects(rng):
    return panel(rng, lambda firm, f: (rng.normal(size=(len(firm), 3)), [0.5, -0.2, 0.1]))


def houses(rng):
    m = size(100000)
    area = rng.lognormal(7.4, 0.4, m)
    district = np.eye(12)[rng.integers(12, size=m)]
    X = np.c_[
        area,
        area**2,
        rng.lognormal(9, 1, m),
        rng.integers(1, 6, m),
        rng.integers(1900, 2020, m),
        47.5 + 0.1 * rng.normal(size=m),
        rng.random(m) < 0.02,
        1.7e9 + 3e7 * rng.random(m),
    ]
    return (
        X,
        district,
        X @ [150, 0.01, 0.5, 9e3, 400, 5e5, 2e5, 1e-3]
        + district @ rng.normal(0, 5e4, 12)
        - 2.6e7
        + 4e4 * rng.normal(size=m),
    )


@job
def prices(rng):
    X, D, y = houses(rng)
    return fit(np.c_[X, D], y, watch=8)


@job
def trend_minute(rng):
    "A line through one minute of readings, against timestamps in milliseconds."
    t = 1.7e12 + 1e3 * np.arange(60)
    return fit(powers(t, 1), 10 + 5e-4 * (t - t[0]) + 0.1 * rng.normal(size=len(t)))


@job
def trend_cubic(rng):
    t = np.arange(1980, 2025, 1 / 12)
    s = t - 2000
    return fit(powers(t, 3), 370 + 1.8 * s + 0.013 * s**2 + 4e-4 * s**3 + 0.5 * rng.normal(size=len(t)))


@job
def regression(rng):
    A = rng.normal(size=(size(20000), 200)) @ la.toeplitz(0.9 ** np.arange(200))
    b = A @ rng.normal(size=200) + rng.normal(size=len(A))
    return dict(fit(A, b, la.lstsq(A, b)[0]), watch=0)


def quintic(i):
    A = powers(np.arange(21), 5)
    half = [759, -2048, 2048, -2048, 2523, -2048, 2048, -2048, 1838, -2048]
    return fit(
        A,
        A @ (0.1 ** np.arange(6) if i == 2 else np.ones(6))
        + [0, 0, 1, 100, 10000][i - 1] * np.r_[half, 2048, half[::-1]],
    )


for i in range(1, 6):
    JOBS[f"quintic{i}"] = lambda rng, i=i: quintic(i)


@job
def bundle(rng):
    "A Levenberg-Marquardt step for cameras along a street; the first two are fixed."
    cams, n = size(100), size(15000)
    first = rng.integers(cams - 4, size=n)
    point = np.repeat(np.arange(n), 5)
    cam = (first[:, None] + np.arange(5)).ravel()
    q = np.c_[first + 2 + rng.normal(0, 2, n), rng.normal(0, 2, n), rng.uniform(5, 40, n)][point] - np.outer(
        cam, [1, 0, 0]
    )
    m = len(q)
    P = (
        800
        / q[:, 2, None, None]
        * np.concatenate([np.broadcast_to(np.eye(2), (m, 2, 2)), -(q[:, :2] / q[:, 2:])[:, :, None]], 2)
    )
    J = np.concatenate([np.cross(q[:, None], P), -P, P], 2)
    at = np.c_[6 * cam[:, None] + np.arange(6), 6 * cams + 3 * point[:, None] + np.arange(3)]
    A = sp.csr_array((J.ravel(), np.repeat(at, 2, 0).ravel(), 9 * np.arange(2 * m + 1)))[:, 12:]
    A.eliminate_zeros()
    return fit(A, A @ rng.normal(0, 0.01, A.shape[1]) + 0.5 * rng.normal(size=2 * m), damp=0.01)


def path(A, rng):
    b = A @ rng.normal(size=A.shape[1]) + rng.normal(size=A.shape[0])
    w, V = la.eigh(A.T @ A)
    damps = np.sqrt(w[-1]) * np.logspace(-0.5, -4, 20)
    return dict(
        job="ridge",
        A=A,
        b=b,
        damps=damps,
        x=np.concatenate([V @ (V.T @ (A.T @ b) / (w + d * d)) for d in damps]),
    )


@job
def ridge(rng):
    return path(rng.normal(size=(size(5000), 500)) @ la.toeplitz(0.9 ** np.arange(500)), rng)


# ---- Ill-posed problems: x is the true picture, and `best` the least error that any step of CGLS has


def picture(n, rng):
    x, y = np.meshgrid(*[np.linspace(-1, 1, n)] * 2)
    image = 0.5 * ((x / 0.75) ** 2 + (y / 0.9) ** 2 < 1)
    for u, v, a, b, value in rng.uniform(
        [-0.4, -0.5, 0.04, 0.04, -0.2], [0.4, 0.5, 0.25, 0.25, 0.5], (12, 5)
    ):
        image += value * (((x - u) / a) ** 2 + ((y - v) / b) ** 2 < 1)
    return image.ravel()


def noisy(A, x, rng, level=0.01):
    b = A @ x
    e = rng.normal(size=len(b))
    e *= level * la.norm(b) / la.norm(e)
    b += e
    z = 0 * x
    r = b.copy()
    p = s = A.T @ r
    errors = []
    for _ in range(150):
        q = A @ p
        old = s @ s
        z = z + old / (q @ q) * p
        r -= old / (q @ q) * q
        s = A.T @ r
        p = s + s @ s / old * p
        errors.append(la.norm(z - x) / la.norm(x))
    return dict(
        job="illposed", A=A, b=b, x=x, noise=la.norm(e), best=min(errors), bestStep=int(np.argmin(errors)) + 1
    )


@job
def deblur(rng):
    n = size(128, 2)
    g = np.exp(-(np.arange(-6, 7) ** 2) / 8)
    T = sp.diags_array(g / g.sum(), offsets=range(-6, 7), shape=(n, n))
    return noisy(sp.kron(T, T, "csr"), picture(n, rng), rng)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    for flag, kind, default in [("seed", int, 0), ("scale", float, 1)]:
        parser.add_argument("--" + flag, type=kind, default=default)
    parser.parse_intermixed_args(namespace=args)
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names or JOBS:
        made = JOBS[name](np.random.default_rng([args.seed, zlib.crc32(name.encode())]))
        if not made:
            continue
        card = dict(shape=made["A"].shape, entries=int(made["A"].size), files={})
        for key, value in made.items():
            if value is None:
                continue
            if key not in ("A", "M", "b", "x"):
                card[key] = np.asarray(value).tolist()
                continue
            card["files"][key] = file = f"{name}.{key}.{'npz' if sp.issparse(value) else 'npy'}"
            if sp.issparse(value):
                value = sp.csr_array(value)
                value.sum_duplicates()
                sp.save_npz(args.folder / file, value, compressed=False)
            else:
                np.save(args.folder / file, np.ascontiguousarray(value, float))
        (args.folder / f"{name}.json").write_text(json.dumps(card) + "\n")
        print(name, card["job"], card["shape"], card["entries"], flush=True)


if __name__ == "__main__":
    main()

"""Linear systems as users meet them: systems.py FOLDER [--seed S] [--scale F] [NAME...]

Writes NAME.npz (CSR) and NAME_b.npy. The seed varies geometry, jitter and coefficients; the scale
multiplies the number of unknowns. Prescribed values are eliminated unless a family says otherwise.
"""

import argparse, pathlib, zlib
import networkx as nx, numpy as np, scipy.sparse as sp, skfem as fem
from pyamg.gallery import diffusion_stencil_2d, stencil_grid
from scipy.ndimage import gaussian_filter
from scipy.spatial import ConvexHull, Delaunay
from skfem.helpers import dd, ddot, div, dot, grad, trace
from skfem.models import lame_parameters, laplace, linear_elasticity, mass, unit_load

FAMILIES = {}


def family(make):
    FAMILIES[make.__name__] = make
    return make


def box(rng, cells, *sides):
    """About `cells` grid cells, cut into triangles or tetrahedra, with the inner points jittered."""
    h = (np.prod(sides) / cells) ** (1 / len(sides))
    axes = [np.linspace(0, side, max(2, round(side / h)) + 1) for side in sides]
    grid = (fem.MeshTri if len(sides) == 2 else fem.MeshTet).init_tensor(*axes)
    p = grid.p.copy()
    inner = (p > 1e-9) & (p < np.array(sides)[:, None] - 1e-9)
    p += inner * rng.uniform(-h, h, p.shape) * (0.3 if len(sides) == 2 else 0.15)
    if len(sides) == 3:
        return fem.MeshTet(p, grid.t)
    return fem.MeshTri(p, np.ascontiguousarray(Delaunay(p.T).simplices.T))


def field(rng, shape, width):
    """A smooth random field of unit variance."""
    f = gaussian_filter(rng.standard_normal(shape), width)
    return (f - f.mean()) / f.std()


def neighbours(shape):
    """The pairs of adjacent cells of a grid."""
    cells = np.arange(np.prod(shape)).reshape(shape)
    along = [np.moveaxis(cells, axis, 0) for axis in range(len(shape))]
    return np.hstack([[c[:-1].ravel(), c[1:].ravel()] for c in along])


def laplacian(n, i, j, w):
    W = sp.csr_matrix((w * np.ones(len(i)), (i, j)), (n, n))
    return sp.csgraph.laplacian(W + W.T).tocsr()


def scatter(blocks, dofs, n):
    """Adds up the element matrices `blocks`, whose unknowns are the rows of `dofs`."""
    k = dofs.shape[1]
    return sp.csr_matrix((blocks.ravel(), (np.repeat(dofs, k), np.tile(dofs, k).ravel())), (n, n))


def left(x):
    return x[0] < 1e-9


def clamped(mesh, element, young, poisson):
    """An elastic body held at x = 0, under its own weight."""
    basis = fem.Basis(mesh, fem.ElementVector(element), intorder=2)
    K = linear_elasticity(*lame_parameters(young, poisson)).assemble(basis)
    weight = fem.LinearForm(lambda v, w: -7.7e4 * v[-1]).assemble(basis)
    return fem.condense(K, weight, D=basis.get_dofs(left), expand=False)


@family
def beam_p1(rng, s):
    """A steel cantilever of linear tetrahedra."""
    return clamped(box(rng, 22e3 * s, rng.uniform(3, 5), 1, 1), fem.ElementTetP1(), 2e11, 0.3)


@family
def beam_p2(rng, s):
    """A steel cantilever of quadratic tetrahedra."""
    return clamped(box(rng, 1800 * s, rng.uniform(3, 5), 1, 1), fem.ElementTetP2(), 2e11, 0.3)


@family
def rubber(rng, s):
    """Nearly incompressible plane strain, quadratic triangles."""
    mesh = box(rng, 12e3 * s, rng.uniform(0.8, 1.2), 1)
    return clamped(mesh, fem.ElementTriP2(), 5e6, rng.uniform(0.498, 0.4992))


@family
def plate(rng, s):
    """A clamped Kirchhoff plate under pressure, Morley triangles."""
    basis = fem.Basis(box(rng, 18e3 * s, rng.uniform(1.5, 2.5), 1), fem.ElementTriMorley())
    bending = fem.BilinearForm(lambda u, v, w: 0.7 * ddot(dd(u), dd(v)) + 0.3 * trace(dd(u)) * trace(dd(v)))
    return fem.condense(bending.assemble(basis), unit_load.assemble(basis), D=basis.get_dofs(), expand=False)


@family
def surface(rng, s):
    """One implicit smoothing step on a closed bumpy surface: mass + t · cotangent Laplacian."""
    n = round(150e3 * s)
    z, turn = 1 - (2 * np.arange(n) + 1) / n, np.pi * (3 - 5**0.5) * np.arange(n)
    p = np.c_[np.sqrt(1 - z * z) * np.cos(turn), np.sqrt(1 - z * z) * np.sin(turn), z]
    p += rng.normal(0, 0.6 / n**0.5, p.shape)
    p /= np.linalg.norm(p, axis=1)[:, None]
    t = ConvexHull(p).simplices
    p *= (1 + 0.1 * np.sin(p @ rng.normal(0, 3, (3, 5))).sum(1))[:, None] * rng.uniform(0.7, 1.4, 3)
    edges = p[t[:, [2, 0, 1]]] - p[t[:, [1, 2, 0]]]
    area = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1) / 2
    L = scatter(edges @ edges.transpose(0, 2, 1) / (4 * area[:, None, None]), t, n)
    m = np.bincount(t.ravel(), np.repeat(area / 3, 3))
    return sp.diags(m) + 0.01 * L, m * p[:, 0]


@family
def jumps(rng, s):
    """Darcy flow through a block of sand and shale, 1e6 apart, driven by a pressure drop."""
    shape = tuple(round(k * s ** (1 / 3)) for k in (80, 70, 40))
    k = np.where(field(rng, shape, (4, 4, 1.5)) > 0, 1, 1e-6)
    inlet, outlet = np.zeros((2, *shape))
    inlet[0], outlet[-1] = 2 * k[0], 2 * k[-1]
    i, j = neighbours(shape)
    A = laplacian(k.size, i, j, 2 / (1 / k.flat[i] + 1 / k.flat[j]))
    return A + sp.diags((inlet + outlet).ravel()), inlet.ravel()


@family
def anisotropic(rng, s):
    """Diffusion 1,000 times stronger along an oblique direction, with a smooth source."""
    shape = (round(500 * s**0.5),) * 2
    stencil = diffusion_stencil_2d(epsilon=1e-3, theta=rng.uniform(0.3, 0.6), type="FE")
    return stencil_grid(stencil, shape, format="csr"), np.exp(field(rng, shape, 20)).ravel()


def swirl(x):
    """A vortex in the unit square."""
    X, Y = 2 * x - 1
    return np.array([2 * Y * (1 - X * X), -2 * X * (1 - Y * Y)])


def cavity(mesh, viscosity, wind):
    """A lid-driven cavity with Taylor-Hood elements and one pressure pinned."""
    U = fem.Basis(mesh, fem.ElementVector(fem.ElementTriP2()), intorder=4)
    momentum = fem.BilinearForm(
        lambda u, v, w: (
            viscosity * ddot(grad(u), grad(v)) + wind * np.einsum("ij...,j...,i...", grad(u), swirl(w.x), v)
        )
    )
    B = fem.BilinearForm(lambda u, q, w: -div(u) * q).assemble(U, U.with_element(fem.ElementTriP1()))
    A = sp.bmat([[momentum.assemble(U), B.T], [B, None]], "csr")
    x = np.zeros(A.shape[0])
    x[U.get_dofs(lambda x: x[1] > 1 - 1e-9).all("u^1")] = 1
    return fem.condense(A, 0 * x, x=x, D=np.append(U.get_dofs().all(), U.N), expand=False)


@family
def stokes(rng, s):
    """Creeping flow: a symmetric saddle point."""
    return cavity(box(rng, 1e4 * s, rng.uniform(1, 2), 1), 1, 0)


@family
def transport(rng, s):
    """Heat carried round a vortex from a hot wall, at a Péclet number near 1e4, with SUPG."""
    basis = fem.Basis(box(rng, 16e4 * s, 1, 1), fem.ElementTriP1())
    diffusion = rng.uniform(0.5e-4, 2e-4)

    def form(u, v, w):
        wind = swirl(w.x)
        tau = w.h / (2 * np.sqrt(dot(wind, wind)) + 12 * diffusion / w.h)
        return diffusion * dot(grad(u), grad(v)) + dot(wind, grad(u)) * (v + tau * dot(wind, grad(v)))

    hot = left(basis.doflocs) * 1.0
    return fem.condense(
        fem.BilinearForm(form).assemble(basis), 0 * hot, x=hot, D=basis.get_dofs(), expand=False
    )


@family
def helmholtz(rng, s):
    """A small source beside a lens, 20 wavelengths across, with absorbing walls. Complex symmetric."""
    mesh, element = box(rng, 25e3 * s, 1, 1), fem.ElementTriP2()
    basis, k = fem.Basis(mesh, element), 2 * np.pi * 20 * s**0.5
    lens, source = rng.uniform(0.2, 0.8, (2, 2, 1, 1))
    bump = lambda x, centre, width: np.exp(-((x - centre) ** 2).sum(0) / width**2)
    M = fem.BilinearForm(lambda u, v, w: (1 + bump(w.x, lens, 0.15)) * u * v).assemble(basis)
    A = laplace.assemble(basis) - k * k * M - 1j * k * mass.assemble(fem.FacetBasis(mesh, element))
    return A, fem.LinearForm(lambda v, w: bump(w.x, source, 1 / k) * v).assemble(basis) + 0j


def roads(rng, n):
    """The edges of a random planar network, numbered from west to east."""
    p = rng.random((n, 2))
    t = Delaunay(p[p[:, 0].argsort()]).simplices
    return np.unique(np.sort(np.vstack([t[:, :2], t[:, 1:], t[:, ::2]])), axis=0).T


@family
def kkt(rng, s):
    """A late interior-point step of a minimum-cost flow: [D Bᵀ; B 0], D spread over ten decades."""
    n = round(35e3 * s)
    i, j = roads(rng, n)
    m = len(i)
    B = sp.csr_matrix((np.repeat([1.0, -1], m), (np.r_[i, j], np.tile(np.arange(m), 2))))[1:]
    flow = np.where(rng.random(m) < 0.45, 1, 1e-4) * rng.lognormal(0, 0.7, m)
    mu = 1e-4
    b = np.r_[-0.9 * mu / flow, rng.normal(0, 1e-3, n - 1)]
    return sp.bmat([[sp.diags(mu / flow**2), B.T], [B, None]]), b


@family
def circuit(rng, s):
    """Modified nodal analysis: a supply mesh, cells with transistors, voltage sources, five global nets."""
    side = round(220 * s**0.5)
    mesh, stages = side * side, 2 * side * side
    n, cell = mesh + stages + 5, mesh + np.arange(stages)
    tapped = rng.choice(cell, stages // 5, replace=False)
    wires = [
        (*neighbours((side, side)), 10),
        (cell, (cell - mesh) // 2, 1e-3),
        (tapped, n - 1 - rng.integers(0, 5, len(tapped)), 1e-5),
    ]
    G = sum(laplacian(n, i, j, g * rng.lognormal(0, 1, len(i))) for i, j, g in wires)
    G += sp.diags(np.r_[np.zeros(mesh), 1e-4 * rng.lognormal(0, 1, stages + 5)])
    driven = cell[(cell - mesh) % 8 > 0]
    gate = driven - 1 - rng.integers(0, (driven - mesh) % 8)
    G += sp.csr_matrix((2e-3 * rng.lognormal(0, 0.5, len(driven)), (driven, gate)), (n, n))
    pads = np.r_[rng.choice(mesh, mesh // 400, replace=False), n - 1, n - 2]
    E = sp.identity(n, format="csr")[pads]
    return sp.bmat([[G, E.T], [E, None]]), np.r_[np.zeros(n), np.full(len(pads), 1.2)]


@family
def social(rng, s):
    """The Laplacian of a power-law graph, with a unit current between two nodes. Singular, consistent."""
    n = round(200e3 * s)
    i, j = np.array(nx.powerlaw_cluster_graph(n, 4, 0.3, seed=int(rng.integers(2**31))).edges).T
    b = np.zeros(n)
    b[rng.choice(n, 2, replace=False)] = 1, -1
    return laplacian(n, i, j, rng.lognormal(0, 1, len(i))), b


@family
def pagerank(rng, s):
    """I − 0.85 Pᵀ for a web whose links mostly stay within a site and favour a few pages."""
    n = round(300e3 * s)
    i = np.repeat(np.arange(n), np.minimum(rng.zipf(2, n) + 3, 500))
    near = np.minimum(i // 200 * 200 + 200 * rng.random(len(i)) ** 2, n - 1)
    far = rng.permutation(n)[(n * rng.random(len(i)) ** 4).astype(int)]
    j = np.where(rng.random(len(i)) < 0.85, near, far).astype(int)
    return sp.identity(n) - 0.85 * sp.csr_matrix((1 / np.bincount(i)[i], (j, i)), (n, n)), np.full(
        n, 0.15 / n
    )


@family
def penalty(rng, s):
    """A heated block of quadratic tetrahedra, one face held at zero by 1e30 on the diagonal."""
    basis = fem.Basis(box(rng, 11e3 * s, rng.uniform(1, 2), 1, 1), fem.ElementTetP2(), intorder=2)
    return laplace.assemble(basis) + sp.diags(1e30 * left(basis.doflocs)), unit_load.assemble(basis)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(FAMILIES))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--scale", type=float, default=1)
    args = parser.parse_intermixed_args()
    if unknown := set(args.names) - set(FAMILIES):
        parser.error(f"no such family: {', '.join(unknown)}")
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names or FAMILIES:
        A, b = FAMILIES[name](np.random.default_rng([args.seed, zlib.crc32(name.encode())]), args.scale)
        A = sp.csr_matrix(A)
        A.sum_duplicates()
        A.eliminate_zeros()
        sp.save_npz(args.folder / f"{name}.npz", A, compressed=False)
        np.save(args.folder / f"{name}_b.npy", b)
        print(name, A.shape[0], A.nnz, flush=True)


if __name__ == "__main__":
    main()

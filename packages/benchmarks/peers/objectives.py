"""The gallery's four test functions. Each gives its value and its gradient."""

import numpy as np


def generalizedRosenbrock(x):
    bend, gradient = x[1:] - x[:-1] ** 2, np.zeros_like(x)
    gradient[1:] = 200 * bend + 2 * (x[1:] - 1)
    gradient[:-1] -= 400 * bend * x[:-1]
    return 1 + np.sum(100 * bend**2 + (x[1:] - 1) ** 2), gradient


def extendedPowell(x):
    a, b, c, d = x.reshape(-1, 4).T
    p, q, r, s = a + 10 * b, c - d, b - 2 * c, a - d
    parts = [2 * p + 40 * s**3, 20 * p + 4 * r**3, 10 * q - 8 * r**3, -10 * q - 40 * s**3]
    return np.sum(p**2 + 5 * q**2 + r**4 + 10 * s**4), np.stack(parts, axis=1).ravel()


def tridia(x):
    gap, weight = 2 * x[1:] - x[:-1], np.arange(2, len(x) + 1)
    gradient = np.concatenate([[2 * (x[0] - 1)], 4 * weight * gap])
    gradient[:-1] -= 2 * weight * gap
    return (x[0] - 1) ** 2 + np.sum(weight * gap**2), gradient


def trigonometric(x):
    index, versine = np.arange(1, len(x) + 1), 2 * np.sin(x / 2) ** 2
    r = versine.sum() + index * versine - np.sin(x)
    return r @ r, 2 * (r.sum() * np.sin(x) + r * (index * np.sin(x) - np.cos(x)))

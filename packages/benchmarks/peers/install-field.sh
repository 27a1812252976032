#!/usr/bin/env bash
# Installs the Python that generates the field problems and runs SuiteSparse, PyAMG, scikit-learn and
# pandas. It needs micromamba. The runner looks in ~/field-env, or at KRYLOV_FIELD_PYTHON.
set -euo pipefail
micromamba create -y -p "${1:-$HOME/field-env}" -c conda-forge \
  python=3.12 scipy pandas pyamg scikit-fem scikit-sparse scikit-learn networkx

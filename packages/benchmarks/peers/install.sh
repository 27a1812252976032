#!/usr/bin/env bash
# Installs the native peers from Debian's packages. Run it as root.
set -euo pipefail
apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install -y \
  python3-scipy python3-petsc4py openmpi-bin libeigen3-dev g++ r-cran-irlba chromium

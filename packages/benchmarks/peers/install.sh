#!/usr/bin/env bash
# Installs the native peers from Debian's packages. Run it as root, and then install-field.sh.
set -euo pipefail
apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install -y \
  python3-scipy python3-petsc4py openmpi-bin iproute2 libeigen3-dev g++ r-cran-irlba chromium

#!/usr/bin/env bash
# Adds miseal to the active environment of conda.yaml. Under `--sdm conda` Snakemake runs a copy
# of this file, and the workflow then names the checkout.
set -euo pipefail

checkout=${MISEAL_CHECKOUT:-$(dirname -- "${BASH_SOURCE[0]}")/..}
"$CONDA_PREFIX/bin/python" -m pip install --quiet --no-deps --no-build-isolation --editable "$checkout"

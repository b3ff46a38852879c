#!/usr/bin/env bash
# Exports a small entailment model for the tests of --checker, once. It needs Python and the hub; the tests need neither.
set -euo pipefail

dir="${CHECKER_DIR:-$HOME/.cache/sourcebound-checker}"
model="cross-encoder/nli-deberta-v3-small"

if [ ! -s "$dir/onnx/model.onnx" ]; then
  venv="$(mktemp -d)"
  trap 'rm -rf "$venv"' EXIT
  python3 -m venv "$venv"
  install=("$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile)
  "${install[@]}" torch==2.13.0
  "${install[@]}" transformers==5.27.1 onnx==1.24.0
  "$venv/bin/python" -W ignore "$(dirname "$0")/export-checker.py" "$model" "$dir"
fi
echo "$model is in $dir."

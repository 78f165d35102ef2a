#!/usr/bin/env bash
# Runs the tests with every dependency of the package and the app at its declared lower bound.
set -euo pipefail
cd "$(dirname "$0")/.."
environment=$(mktemp -d)
trap 'rm -rf "$environment"' EXIT
python3 -m venv "$environment"
source "$environment/bin/activate"
python - >"$environment/lowest.txt" <<'PYTHON'
import tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["app"]:
    print(requirement.partition(",")[0].replace(">=", "=="))
PYTHON
python -m pip install --quiet --constraint "$environment/lowest.txt" '.[test]'
# Old releases use calls that the newest versions of their own dependencies deprecate.
python -m pytest -W ignore::DeprecationWarning "$@"

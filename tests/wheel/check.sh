#!/usr/bin/env bash
# check.sh REQUIREMENT [PIP_OPTION...]: installs a wheel or a git URL in a fresh environment outside the
# checkout, and runs the tests of this folder there, with no compiler in sight.
set -euo pipefail

tests=$(realpath "$(dirname "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset LD_LIBRARY_PATH PYTHONPATH

python3 -m venv venv
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
venv/bin/pip install --quiet --constraint "$tests/../clients/requirements-9.txt" \
  "tessera-graphblas[networkx] @ $1" "${@:2}" pytest threadpoolctl==3.6.0

# For the tests of other versions of the binding.
install_apart=(venv/bin/pip install --quiet --no-deps --only-binary :all: --target)
"${install_apart[@]}" binding-10 suitesparse-graphblas==10.5.1.1
"${install_apart[@]}" binding-10.1 suitesparse-graphblas==10.1.1.0
"${install_apart[@]}" binding-8 suitesparse-graphblas==8.2.1.0 numpy==1.26.4

PATH=$work/venv/bin venv/bin/python -m pytest --quiet --tb=short -p no:cacheprovider "$tests"

venv/bin/pip uninstall --quiet --yes tessera-graphblas
[[ $(venv/bin/python -c 'import graphblas; print(graphblas.ss.about["library_name"])') == SuiteSparse:GraphBLAS ]]
echo "uninstalling switches back"

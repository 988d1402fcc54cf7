#!/usr/bin/env bash
# header_macros.sh ROOT: the header follows GRAPHBLAS_VANILLA, and a GxB_STDC_VERSION that the program
# has defined.
set -euo pipefail
export LC_ALL=C
cd "$1"

compile() {
  "${CC:-cc}" -std=c11 -pedantic -Wall -Werror -I include "$@"
}

# names OPTION...: all that the header declares or defines.
names() {
  {
    compile "$@" -E -P include/GraphBLAS.h | grep -oE '\bG[rx]B_\w+'
    compile "$@" -E -dM include/GraphBLAS.h | grep -oP '^#define \KG[rx]B_\w+'
  } | sort -u
}

for abi in 10 9 7; do
  diff <(names -DTESSERA_ABI=$abi | grep ^GrB_) <(names -DTESSERA_ABI=$abi -DGRAPHBLAS_VANILLA)
  compile -DTESSERA_ABI=$abi -DGRAPHBLAS_VANILLA -fsyntax-only tests/polymorphic/vanilla.c
done

[[ $(names -DGxB_STDC_VERSION=201112L) == "$(names)" ]]
if names -DGxB_STDC_VERSION=199901L | grep -x -e GrB_free -e GxB_get; then
  echo "a program that asks for C99 still gets those polymorphic names"
  exit 1
fi
compile -DGxB_STDC_VERSION=199901L -std=c99 -fsyntax-only include/tessera.h

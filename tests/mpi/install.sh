#!/usr/bin/env bash
# install.sh CMAKE BUILD_DIR LIBDIR MPIEXEC EXAMPLE: an installation has all that an MPI program
# needs, exports what its header declares, and keeps MPI out of the core library.
set -euo pipefail
export LC_ALL=C

cmake=$1 build=$2 libdir=$3 mpiexec=$4 example=$5

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$cmake" --install "$build" --prefix "$work/first" >/dev/null
mv first moved

unset LD_LIBRARY_PATH
export PKG_CONFIG_LIBDIR=$work/moved/$libdir/pkgconfig PKG_CONFIG_PATH=
read -ra flags <<<"$(pkg-config --cflags --libs GraphBLAS_mpi)"
cc -std=c11 -pedantic -Wall -Wextra -Werror "$example" "${flags[@]}" -o example

diff <(cc -E -P moved/include/suitesparse/tessera_mpi.h "${flags[@]}" 2>/dev/null |
  grep -oE '\btessera_mpi_\w+\(' | tr -d '(' | sort) \
  <(nm --dynamic --defined-only --format=just-symbols "moved/$libdir/libgraphblas_mpi.so" | sort)

set -x
[[ $(ldd "moved/$libdir/libgraphblas.so" moved/bin/tessera) != *libmpi* ]]
[[ $("$mpiexec" -n 3 ./example) == '1000 vertices reached in 10 steps' ]]
[[ $("$mpiexec" -n 2 moved/bin/tessera-mpi triangles rmat:8) == $(moved/bin/tessera triangles rmat:8) ]]

#!/usr/bin/env bash
# install.sh CMAKE BUILD_DIR LIBDIR EXAMPLE: an installation still works after it has been moved.
set -euo pipefail

cmake=$1 build=$2 libdir=$3 example=$4

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$cmake" --install "$build" --prefix "$work/first" >/dev/null
mv first moved

unset LD_LIBRARY_PATH
export PKG_CONFIG_LIBDIR=$work/moved/$libdir/pkgconfig PKG_CONFIG_PATH=
read -ra flags <<<"$(pkg-config --cflags --libs GraphBLAS)"
"${CC:-cc}" "$example" "${flags[@]}" -o example

for program in ./example moved/bin/tessera; do
  if [[ $(ldd "$program") != *"libgraphblas.so.10 => $work/moved/"* ]]; then
    echo "$program does not load the installed library"
    exit 1
  fi
done

# The complete graph on five vertices has ten triangles.
{
  echo '%%MatrixMarket matrix coordinate pattern symmetric'
  echo '5 5 10'
  printf '%s %s\n' 2 1 3 1 3 2 4 1 4 2 4 3 5 1 5 2 5 3 5 4
} >complete.mtx

set -x
[[ $(moved/bin/tessera triangles complete.mtx) == 10 ]]
[[ $(./example) == '5 triangles' ]]

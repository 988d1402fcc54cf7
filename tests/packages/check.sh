#!/usr/bin/env bash
# check.sh BUILD_DIR...: a triangle count runs on what CPack makes of each build, and on the source
# tree as FetchContent gets it from a git repository.
set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
example=$root/examples/triangles.c
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset LD_LIBRARY_PATH

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" && return 1; }
}

expect_count() {
  [[ $("$1") == '5 triangles' ]] || { echo "$1 did not count 5 triangles" && return 1; }
}

# run_client CMAKE_ARGUMENT...
run_client() {
  rm -rf "$work/client"
  quietly cmake -S "$root/tests/packages/client" -B "$work/client" -G Ninja -DEXAMPLE="$example" "$@"
  quietly cmake --build "$work/client" --parallel "$(nproc)"
  expect_count "$work/client/shared"
  expect_count "$work/client/static"
}

# check_installation PREFIX MAJOR
check_installation() {
  local flags major
  run_client -DGraphBLAS_ROOT="$1" -DMAJOR="$2"
  [[ $(ldd "$work/client/shared") == *"libgraphblas.so.$2 => $1/"* ]]
  quietly "$1/bin/tessera" triangles rmat:8
  for major in 10 9 7; do
    cc "$example" -DTESSERA_ABI=$major -I "$1/include/suitesparse" -L "$1/lib" \
      -l:libgraphblas.so.$major -Wl,-rpath,"$1/lib" -o "$work/of_version"
    [[ $(ldd "$work/of_version") == *"libgraphblas.so.$major => $1/"* ]]
    expect_count "$work/of_version"
  done
  grep -qx "#define TESSERA_ABI $2" "$1/include/suitesparse/tessera/abi.h"

  read -ra flags <<<"$(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --static --cflags --libs GraphBLAS)"
  cc "$example" "${flags[@]/#-lgraphblas/-l:libgraphblas.a}" -o "$work/by_flags"
  expect_count "$work/by_flags"
}

for build in "$@"; do
  major=$(sed -n 's/^TESSERA_ABI:STRING=//p' "$build/CMakeCache.txt")
  packages=$work/packages$major
  quietly cpack --config "$build/CPackConfig.cmake" -B "$packages"

  mkdir "$packages/tarball"
  tar -xf "$packages"/*.tar.gz -C "$packages/tarball" --strip-components=1
  check_installation "$packages/tarball" "$major"

  [[ $(dpkg-deb --field "$packages"/*.deb Depends) == *libhwloc* ]]
  dpkg-deb --extract "$packages"/*.deb "$packages/deb"
  check_installation "$packages/deb/opt/tessera" "$major"
  echo "the tarball and the .deb of version $major work"
done

# A repository of the files as they are now. Without optimisation it builds in a third of the time.
mkdir "$work/repository"
tar -C "$root" --exclude=./build --exclude=./.git -cf - . | tar -C "$work/repository" -xf -
git -C "$work/repository" init --quiet --initial-branch=main
git -C "$work/repository" add --all
git -C "$work/repository" -c user.name=test -c user.email=test@localhost commit --quiet -m Snapshot

run_client -DREPOSITORY="file://$work/repository" -DCMAKE_BUILD_TYPE=None
echo "FetchContent works"

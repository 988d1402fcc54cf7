#!/usr/bin/env bash
# strides.sh PROGRAM: no stride of strided_products.c takes three times the instructions of another.
set -euo pipefail

if ! command -v valgrind >/dev/null; then
  echo "there is no valgrind to count instructions"
  exit 77
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

TESSERA_PROFILE=none LD_BIND_NOW=1 valgrind --quiet --tool=callgrind --toggle-collect=measured \
  --dump-after=measured --callgrind-out-file="$scratch/counts" "$1" >"$scratch/cases"

number=0
while read -r method stride; do
  number=$((number + 1))
  echo "$method $stride $(sed -n 's/^totals: //p' "$scratch/counts.$number")"
done <"$scratch/cases" | awk '
  { print }
  !($1 in least) || $3 < least[$1] { least[$1] = $3 }
  $3 > most[$1] { most[$1] = $3 }
  END {
    for (method in least) {
      if (most[method] < 3 * least[method]) continue
      print method " takes from " least[method] " to " most[method] " instructions"
      failed = 1
    }
    exit failed || NR == 0
  }'

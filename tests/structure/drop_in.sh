#!/usr/bin/env bash
# drop_in.sh INCLUDE_DIR LIBRARY TABLES: the library keeps to the binary interface that the tables
# symbols.tsv and constants.tsv describe. It has all of the specification, and whatever else it has
# is of the listed type or value. Exits with 77 if the tables are not there.
set -euo pipefail
export LC_ALL=C

include=$1 library=$2 tables=$3

if [[ ! -f $tables/symbols.tsv || ! -f $tables/constants.tsv ]]; then
  echo "skipped: there is no symbols.tsv and constants.tsv in $tables"
  exit 77
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
  "${CC:-cc}" -std=c11 -I "$include" "$@"
}

nm --dynamic --defined-only --format=just-symbols "$library" | grep -v '^tessera_' >"$work/exported"

# Every word of the preprocessed header, and the name of every macro.
{
  compile -E -P "$include/GraphBLAS.h" | grep -oE '\w+'
  compile -E -dM "$include/GraphBLAS.h" | grep -oP '^#define \K\w+'
} | sort -u >"$work/declared"

# Each of the next two writes C that compiles only if the header agrees with a table.

# The columns are name, kind, tier, versions and type, which may read "9: ... | 10: ...".
check_symbols() {
  awk -F '\t' '
    FILENAME == ARGV[1] { exported[$1]; next }
    FNR == 1 || $4 !~ /10/ { next }
    $1 in exported {
      listed[$1]
      sub(/.*10: /, "", $5)
      printf "_Static_assert(_Generic(&%s, __typeof__(%s)*: 1, default: 0), \"%s must be %s\");\n",
        $1, $5, $1, $5
      next
    }
    $3 == "spec" { print "#error", $1, "is not exported" }
    END { for (name in exported) if (!(name in listed)) print "#error", name, "is not listed" }
  ' "$work/exported" "$tables/symbols.tsv"
}

# The columns are name, enumeration, value in version 10 and value in version 9.
check_constants() {
  awk -F '\t' '
    FILENAME == ARGV[1] { declared[$1]; next }
    FNR == 1 { next }
    !($1 in declared) { if ($1 ~ /^G[rR]B_/) print "#error", $1, "is not declared"; next }
    $3 == "" { print "#error", $1, "is not in this version" }
    $3 ~ /^-?[0-9]+$/ { printf "_Static_assert(%s == %s, \"%s must be %s\");\n", $1, $3, $1, $3 }
  ' "$work/declared" "$tables/constants.tsv"
}

{
  echo '#include <GraphBLAS.h>'
  check_symbols
  check_constants
} >"$work/checks.c"

echo "$(grep -c '^_Static_assert' "$work/checks.c") types and values checked"
compile -fsyntax-only "$work/checks.c"

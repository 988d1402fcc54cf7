#!/usr/bin/env bash
# drop_in.sh INCLUDE_DIR LIBRARY TABLES ABI: the library has the symbols and constants that the
# tables symbols.tsv and constants.tsv list for that major version, each of the listed type or value,
# and no others. Version 7 is version 9 with the changes of version-7.tsv. Exits
# with 77 if the tables are not there.
set -euo pipefail
export LC_ALL=C

include=$1 library=$2 tables=$3 abi=$4

if [[ ! -f $tables/symbols.tsv || ! -f $tables/constants.tsv ]]; then
  echo "skipped: there is no symbols.tsv and constants.tsv in $tables"
  exit 77
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
  "${CC:-cc}" -std=c11 -DTESSERA_ABI="$abi" -I "$include" "$@"
}

# The tables are those of 10.4, with the one call that 10.5 added.
sed -E 's/^(GxB_IMPLEMENTATION\tmacro\t)10004000/\110005001/
  s/^(GxB_IMPLEMENTATION_MINOR\tmacro\t)4/\15/
  s/^(GxB_IMPLEMENTATION_SUB\tmacro\t)0/\11/' "$tables/constants.tsv" >"$work/constants.tsv"
cp "$tables/symbols.tsv" "$work"

# Its columns are name, value or type in version 7, and value in version 9.
if ((abi == 7)); then
  awk -F '\t' -v OFS='\t' '
    FILENAME == ARGV[1] { if ($2 ~ /^[0-9]+$/) { changed[$1] = $2 }; next }
    FNR == 1 { print; for (name in changed) print name, "", "", changed[name] }
    FNR > 1 && !($1 in changed) && $1 !~ /^(GxB_IMPLEMENTATION|GxB_SPEC_VERSION|GRB_SUBVERSION)$/
  ' "$tables/version-7.tsv" "$tables/constants.tsv" |
    sed -E 's/^(GxB_CONTEXT_NTHREADS\t.*)7086$/\15/; s/^(GxB_CONTEXT_CHUNK\t.*)7087$/\17/' >"$work/constants.tsv"
  awk -F '\t' -v OFS='\t' 'FNR > 1 && $2 ~ /^GrB_/ { print $1, "", "", 9, $2 }' \
    "$tables/version-7.tsv" | sed 's/GrB_WaitMode/int/' >>"$work/symbols.tsv"
fi

nm --dynamic --defined-only --format=just-symbols "$library" | grep -v '^tessera_' >"$work/exported"

# Every word of the preprocessed header, and the name of every macro.
{
  compile -E -P "$include/GraphBLAS.h" | grep -oE '\w+'
  compile -E -dM "$include/GraphBLAS.h" | grep -oP '^#define \K\w+'
} | sort -u >"$work/declared"

# Each of the next two writes C that compiles only if the header agrees with a table.

# The columns are name, kind, tier, versions and type, which may read "9: ... | 10: ...".
# Version 9 has enumerations where 10 has int. A call cannot tell them apart, so the header has int.
check_symbols() {
  awk -F '\t' -v abi=$((abi == 10 ? 10 : 9)) '
    FILENAME == ARGV[1] { exported[$1]; next }
    FNR == 1 || $4 !~ abi { next }
    !($1 in exported) { print "#error", $1, "is not exported"; next }
    {
      listed[$1]
      if (abi == 9 && $1 ~ /_bitmap_seek|exportHint|Descriptor_get$|FORMAT_DEFAULT/) {
        sub(/^9: /, "", $5)
        sub(/ \| .*/, "", $5)
        sub(/GrB_Desc_Field/, "int", $5)
      }
      sub(/.*10: /, "", $5)
      printf "_Static_assert(_Generic(&%s, __typeof__(%s)*: 1, default: 0), \"%s must be %s\");\n",
        $1, $5, $1, $5
    }
    END { for (name in exported) if (!(name in listed)) print "#error", name, "is not listed" }
  ' "$work/exported" "$work/symbols.tsv"
}

# The columns are name, enumeration, value in version 10 and value in version 9.
check_constants() {
  awk -F '\t' -v column=$((abi == 10 ? 3 : 4)) '
    FILENAME == ARGV[1] { declared[$1]; next }
    FNR == 1 { next }
    $column == "" { if ($1 in declared) print "#error", $1, "is not in this version"; next }
    !($1 in declared) { print "#error", $1, "is not declared"; next }
    $column ~ /^-?[0-9]+$/ {
      printf "_Static_assert(%s == %s, \"%s must be %s\");\n", $1, $column, $1, $column
    }
  ' "$work/declared" "$work/constants.tsv"
}

{
  echo '#include <GraphBLAS.h>'
  check_symbols
  check_constants
} >"$work/checks.c"

echo "$(grep -c '^_Static_assert' "$work/checks.c") types and values checked"
compile -fsyntax-only "$work/checks.c"

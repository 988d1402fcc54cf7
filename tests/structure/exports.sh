#!/usr/bin/env bash
# exports.sh INCLUDE_DIR LIBRARY: the library exports the functions and objects that the public
# headers declare, and nothing else.
set -euo pipefail
export LC_ALL=C

# Once the headers are preprocessed, rid of inline functions and cut at each semicolon, a function
# is a name before a parenthesis, and an object is the last word of an extern declaration.
declared() {
  local name='(GrB|GxB|GB|tessera)_\w+'
  "${CC:-cc}" -std=c11 -E -P -x c "$1/tessera.h" | grep -v '^#' |
    sed '/^static inline/,/^}/d' | tr '\n;' ' \n' |
    sed -nE -e '/^\s*typedef /d' \
      -e "s/^[^(]*\\b($name)\\s*\\(.*/\\1/p" \
      -e "s/^\\s*extern .*\\b($name)\\s*\$/\\1/p" | sort -u
}

declared=$(declared "$1")
exported=$(nm --dynamic --defined-only --format=just-symbols "$2" | sort -u)

echo "$(wc -l <<<"$declared") symbols declared"
diff --unchanged-line-format= \
  --old-line-format='declared, but not exported: %L' \
  --new-line-format='exported, but not declared: %L' \
  <(echo "$declared") <(echo "$exported")

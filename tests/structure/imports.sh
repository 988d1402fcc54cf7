#!/usr/bin/env bash
# imports.sh LIBRARY [COMPILER_OPTION...]: all that the library takes from its dependencies is in
# their stable interfaces. Zstandard and LZ4 export more, which their headers declare only for
# programs that link with them statically.
set -euo pipefail
export LC_ALL=C

library=$1
shift

prefixes='(ZSTD|LZ4|libdeflate|hwloc|cJSON)_\w+'
stable=$(printf '#include <%s>\n' zstd.h lz4.h lz4hc.h libdeflate.h hwloc.h cjson/cJSON.h |
  "${CC:-cc}" "$@" -E -P -x c - | grep -oE "\\b$prefixes" | sort -u)
imported=$(nm --dynamic --undefined-only --format=just-symbols "$library" |
  grep -oE "^$prefixes" | sort -u)

echo "$(wc -l <<<"$imported") imports checked"
! comm -13 <(echo "$stable") <(echo "$imported") | sed 's/^/not in a stable interface: /' | grep .

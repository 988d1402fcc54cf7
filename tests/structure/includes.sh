#!/usr/bin/env bash
# includes.sh ROOT: no file includes from a folder above its own.
set -euo pipefail
cd "$1"

# What each folder may include, apart from itself and the public headers.
declare -A may_include=([cli]="algorithms" [algorithms]="" [mpi]="" [io]="runtime algebra storage")
below=""
for folder in runtime algebra storage kernels plan ops device queue api; do
  may_include[$folder]=$below
  below+=" $folder"
done
may_include[api]+=" io"
may_include[opencl]=device

checked=0
status=0
while IFS=: read -r file line text; do
  from=${file#src/}
  from=${from%%/*}
  header=${text#*[\"<]}
  header=${header%%[\">]*}
  to=${header#src/}
  to=${to%%/*}

  if [[ ! -v may_include[$from] ]]; then
    echo "$file: this check does not know the folder $from"
    status=1
  elif [[ $header == *..* ]]; then
    echo "$file:$line: spell $header from src/ or from the root"
    status=1
  elif [[ $header == */* && -v may_include[$to] ]]; then
    checked=$((checked + 1))
    if [[ " $from ${may_include[$from]} " != *" $to "* ]]; then
      echo "$file:$line: $from may not include $header"
      status=1
    fi
  fi
done < <(grep -rnE '^\s*#\s*include\s*["<]' src kernels)

echo "$checked internal includes checked"
((checked > 0 && status == 0))

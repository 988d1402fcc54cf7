#!/usr/bin/env bash
# includes.sh ROOT: no file includes from a folder above its own, sub-folders too.
set -euo pipefail
cd "$1"

declare -A may_include=()

# stack "BELOW" FOLDER...: each folder may include BELOW and the folders before it. It leaves them
# all in $stacked. A word with commas is several folders, of which none may include another.
stack() {
  stacked=$1
  local level folder
  for level in "${@:2}"; do
    for folder in ${level//,/ }; do
      may_include[$folder]=$stacked
    done
    stacked+=" ${level//,/ }"
  done
}

# plan/thresholds holds constants alone, so any folder may read it.
stack "" plan/thresholds runtime/os runtime algebra
stack "$stacked" kernels/simd kernels/ewise,kernels/spgemm kernels/spmv kernels/spmm kernels \
  kernels/block compiled storage
stack "$stacked" plan/model plan/spgemm,plan/spmv plan/spmm plan/multiply plan
below_io=$stacked
stack "$stacked" ops/index ops/ewise ops/reduce \
  ops/multiply/operands \
  ops/multiply/spgemm,ops/multiply/spmv,ops/multiply/spmm,ops/multiply/structured,ops/multiply/kronecker \
  ops/multiply ops \
  priority device queue object
below_api=$stacked
stack "$below_io" io/common io/blob,io/exchange,io/generate,io/text
stack "$below_api $stacked" api api/fields,api/v7,api/v10

# These see only the public headers of the library.
stack "" algorithms cli cli/tune,cli/mpi
stack "" mpi mpi/api
stack "runtime/os algebra device" opencl

checked=0
status=0
while IFS=: read -r file line text; do
  from=$(dirname "${file#src/}")
  header=${text#*\"}
  header=${header%%\"*}
  to=${header%/*}

  if [[ ! -v may_include[$from] ]]; then
    echo "$file: this check does not know the folder $from"
    status=1
  elif [[ $header == *..* || $header == src/* ]]; then
    echo "$file:$line: spell $header from inside src/, or from the root"
    status=1
  elif [[ $header == */* && $to != tessera ]]; then
    checked=$((checked + 1))
    if [[ " $from ${may_include[$from]} " != *" $to "* ]]; then
      echo "$file:$line: $from may not include $header"
      status=1
    fi
  fi
done < <(grep -rnE '^\s*#\s*include\s*"' src kernels)

echo "$checked internal includes checked"
((checked > 0 && status == 0))

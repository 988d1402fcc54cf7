#!/usr/bin/env bash
# initialisers.sh ARCHIVE: no object has a global that is initialised by code, or any static that is
# destroyed at exit. A program's own constructors and destructors could run on either side of those.
set -euo pipefail

symbols=$(nm --print-file-name "$1")
grep -q ' GrB_init$' <<<"$symbols"
! grep -E ' (_GLOBAL__sub_I_.*|__cxa_atexit|__cxa_thread_atexit)$' <<<"$symbols"

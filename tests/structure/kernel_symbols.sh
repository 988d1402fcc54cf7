#!/usr/bin/env bash
# kernel_symbols.sh ISA OBJECT...: all that these objects offer the linker is in tessera::ISA.
# Of a symbol that several instruction sets define, the linker keeps one copy, perhaps the widest.
set -euo pipefail

isa=$1
shift

symbols=$(nm --defined-only --extern-only --format=just-symbols "$@" | sed '/^$/d; /:$/d')
if [[ -z $symbols ]]; then
  echo "the $isa objects define nothing"
  exit 1
fi

# A mangled name starts with its namespace, whereas a demangled one may start with a return type.
# Before it come the marks of a vtable, a guard or a local, and a member function's qualifiers.
# DW.ref.* are pointers for the unwinder, and hold no code.
own="^_Z(T[VIS]|GV)?Z*N[KRO]*7tessera${#isa}${isa}"
strays=$(grep -vE -e "$own" -e '^DW\.ref\.' <<<"$symbols" || true)

if [[ -n $strays ]]; then
  echo "defined outside tessera::$isa:"
  sort -u <<<"$strays" | c++filt
  exit 1
fi

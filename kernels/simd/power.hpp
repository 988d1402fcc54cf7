#pragma once

// POWER10's intrinsics, without the macros that come with them.

#include <altivec.h>

#undef bool
#undef pixel
#undef vector

#include <cstddef>
#include <cstdint>

namespace tessera::TESSERA_ISA {

using ByteVector = __vector unsigned char;

// These touch just n bytes. The rest of a loaded vector is zero.
inline ByteVector load_bytes(const void* from, size_t n) {
  return vec_xl_len(static_cast<unsigned char*>(const_cast<void*>(from)), n);
}

inline void store_bytes(void* to, ByteVector v, size_t n) {
  vec_xst_len(v, static_cast<unsigned char*>(to), n);
}

}  // namespace tessera::TESSERA_ISA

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

// Clang 14 has only the older calls, which on a little-endian machine take the parts last to first.
[[gnu::always_inline]] inline void build_accumulator(__vector_quad* to, ByteVector a, ByteVector b,
                                                     ByteVector c, ByteVector d) {
#if __has_builtin(__builtin_mma_build_acc)
  __builtin_mma_build_acc(to, a, b, c, d);
#else
  __builtin_mma_assemble_acc(to, d, c, b, a);
#endif
}

[[gnu::always_inline]] inline void build_pair(__vector_pair* to, ByteVector a, ByteVector b) {
#if __has_builtin(__builtin_vsx_build_pair)
  __builtin_vsx_build_pair(to, a, b);
#else
  __builtin_vsx_assemble_pair(to, b, a);
#endif
}

}  // namespace tessera::TESSERA_ISA

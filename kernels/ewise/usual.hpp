#pragma once

// The element-wise loops that most programs spend their time in, and that gain from wider vectors.
// kernels/block/ has all the others. They use no fused multiply-add, so every set gives the same
// bits.

#include "algebra/binary_op.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

using MapLoop = void (*)(void* z, const void* x, const void* y, size_t n);
using CastLoop = void (*)(void* to, const void* from, size_t n);

inline constexpr Opcode usual_opcodes[] = {Opcode::plus, Opcode::times, Opcode::min,   Opcode::max,
                                           Opcode::eq,   Opcode::ne,    Opcode::gt,    Opcode::lt,
                                           Opcode::ge,   Opcode::le,    Opcode::minus, Opcode::div};
inline constexpr size_t usual_opcode_count = sizeof usual_opcodes / sizeof(Opcode);

inline constexpr UnaryOpcode usual_unary_opcodes[] = {UnaryOpcode::ainv, UnaryOpcode::minv,
                                                      UnaryOpcode::abs};
inline constexpr size_t usual_unary_count = sizeof usual_unary_opcodes / sizeof(UnaryOpcode);

// The real types of 32 and 64 bits.
inline constexpr size_t first_usual_type = static_cast<size_t>(TypeCode::int32);
inline constexpr size_t real_type_count = static_cast<size_t>(TypeCode::fp64) + 1;
inline constexpr size_t usual_type_count = real_type_count - first_usual_type;

constexpr size_t usual_index(Opcode code) {
  size_t k = 0;
  while (k < usual_opcode_count && usual_opcodes[k] != code) ++k;
  return k;
}

constexpr size_t usual_index(UnaryOpcode code) {
  size_t k = 0;
  while (k < usual_unary_count && usual_unary_opcodes[k] != code) ++k;
  return k;
}

constexpr size_t usual_index(TypeCode code) {
  return static_cast<size_t>(code) - first_usual_type;
}

constexpr bool is_usual(Opcode code) {
  return usual_index(code) < usual_opcode_count;
}

constexpr bool is_usual(UnaryOpcode code) {
  return usual_index(code) < usual_unary_count;
}

constexpr bool is_usual(TypeCode code) {
  return usual_index(code) < usual_type_count;
}

struct UsualLoops {
  MapLoop map[usual_opcode_count][usual_type_count];
  void (*unary[usual_unary_count][usual_type_count])(void* z, const void* x, size_t n);

  // A cast to bool, as of a mask's values.
  CastLoop truth[usual_type_count];

  // From each real type to a usual one, as when a kernel's operand is widened. Null from a float to
  // an integer.
  CastLoop widen[real_type_count][usual_type_count];

  // As in kernels/block/items.hpp, for items of 1, 2, 4 and 8 bytes.
  void (*blend[4])(void* to, const uint8_t* flags, const void* yes, const void* no, size_t n);
  void (*fill[4])(void* to, const void* item, size_t n);
};

}  // namespace tessera

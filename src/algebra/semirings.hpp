#pragma once

// The registry of semirings: what runs a semiring on a type, for every family of kernels and for
// the priority scheduler. All others take the block tier, kernels/block/.
//
// A few kernels serve many semirings, since the registry normalises them:
//
//   max                 is min between flips: of every bit of an integer, or of a float's sign
//   band, bor           each is the other between flips of every bit
//   unsigned order      is signed order between flips of the top bit
//   8 and 16 bits       are widened to 32. A term is then shifted to the top, where it wraps and
//                       compares as the narrow one would.
//   bool                is an unsigned number of one bit

#include <optional>

#include "algebra/binary_op.hpp"

namespace tessera {

enum class FusedAdd { plus, min, any, bor };
enum class FusedMultiply { first, second, times, plus, min, band };
enum class FusedType { int32, int64, fp32, fp64 };

// With flip() as an exclusive or, or for floats a negation unless the flip is 0:
//
//   term = flip(multiply(flip(x, factor_flip), flip(y, factor_flip)) << shift, term_flip)
//   result = flip(sum, sum_flip) >> shift
struct Coding {
  int64_t factor_flip = 0;  // only if the multiply is min or band
  int64_t term_flip = 0;
  int64_t sum_flip = 0;
  int shift = 0;
};

struct FusedKind {
  FusedAdd add;
  FusedMultiply multiply;
  FusedType type;
  Coding coding = {};

  bool reads_x() const { return multiply != FusedMultiply::second; }
  bool reads_y() const { return multiply != FusedMultiply::first; }
};

// The type that the kernels take the values of a semiring's type as: itself, or else GrB_INT32.
inline const Type* kernel_type(const Type* type) {
  return type->size < sizeof(int32_t) ? type_of<int32_t>() : type;
}

enum class PathKind { shortest, widest, lowest_label };

// Each is empty where there is no such kernel.
struct RegisteredKernels {
  std::optional<FusedKind> fused;  // for SpGEMM, SpMV and SpMM
  bool has_tiles = false;          // SpMM's tuned kernels, SDDMM and FusedMM
  std::optional<PathKind> path;

  // Why none is fused.
  const char* lack = "";
};

// For a monoid, and a multiply whose operands are of the monoid's type.
RegisteredKernels registered(const BinaryOp& add, Opcode multiply);

inline RegisteredKernels registered(const Semiring& semiring) {
  return registered(semiring.add, semiring.multiply.code);
}

}  // namespace tessera

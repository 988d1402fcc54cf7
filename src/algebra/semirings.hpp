#pragma once

// The registry of semirings: what runs a semiring on a type, for every family of kernels and for
// the priority scheduler. All others take the block tier, kernels/block/.

#include <optional>

#include "algebra/binary_op.hpp"

namespace tessera {

enum class FusedSemiring {
  plus_times,
  plus_first,
  plus_second,
  min_plus,
  min_first,
  min_second,
  max_min,
  any_first,
  any_second,
};

// The first three add up the vector's values, and read none of the matrix's.
enum class SpmvSemiring { plus, min, max, plus_times, min_plus, max_min };

enum class PathKind { shortest, widest, lowest_label };

// Unsigned numbers use the loops of the signed ones where the bits come out the same.
enum class FusedType { int32, int64, fp32, fp64 };

struct SpmvKind {
  SpmvSemiring semiring;
  FusedType type;
  bool is_unsigned = false;  // only for min and max

  bool reads_matrix() const { return semiring >= SpmvSemiring::plus_times; }
};

// Each is empty where there is no such kernel.
struct RegisteredKernels {
  std::optional<FusedType> type;
  std::optional<FusedSemiring> spgemm;
  std::optional<SpmvKind> spmv;  // the first operand is the vector, or in SpMM the dense matrix
  bool has_tiles = false;        // SpMM's tuned kernels, SDDMM and FusedMM
  std::optional<PathKind> path;

  // Why there is none, for a family that has none.
  const char* lack = "";
};

// For a monoid, and a multiply whose operands are of the monoid's type.
RegisteredKernels registered(const BinaryOp& add, Opcode multiply);

inline RegisteredKernels registered(const Semiring& semiring) {
  return registered(semiring.add, semiring.multiply.code);
}

}  // namespace tessera

#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "kernels/spgemm/semirings.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// How a product's matches become values.
struct Arithmetic {
  enum class Path {
    constant,  // every entry is `term`
    counted,   // an entry is `term` times its number of matches
    fused,     // a kernel with both operators inlined
    general,   // gather, cast, multiply and add, a block at a time
  };

  Semiring semiring{};
  Path path = Path::general;
  std::optional<Value> term;
  FusedKind fused{};
  const char* why_general = "forced";

  // What sums are kept as until they are finished: the product's type, or the smallest counter.
  const Type* sum_type = nullptr;

  const Type* type() const { return semiring.add.z; }
  bool counts_only() const { return path == Path::constant || path == Path::counted; }

  // The entries that have these numbers of matches.
  void values_of_counts(void* values, const void* counts, size_t n) const;
};

// Multiplying by an operand that is all ones leaves the other as it is.
BinaryOp simplified(BinaryOp multiply, const Matrix& A, const Matrix& B);

// Simplifies the semiring by what is known of the operands, and picks the fastest path for it.
Arithmetic choose_arithmetic(const Semiring& semiring, const View& A, const Matrix& B);

void explain_block_tier(const char* why);
void explain_arithmetic(const Arithmetic& arithmetic);

}  // namespace tessera

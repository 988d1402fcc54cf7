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
  FusedSemiring fused_semiring{};
  FusedType fused_type{};

  const Type* type() const { return semiring.add.z; }
  bool counts_only() const { return path == Path::constant || path == Path::counted; }
};

// Simplifies the semiring by what is known of the operands, and picks the fastest path for it.
Arithmetic choose_arithmetic(const Semiring& semiring, const Matrix& A, const Matrix& B);

void explain_arithmetic(const Arithmetic& arithmetic);

// Whether a real value is exactly 1.
bool is_one(const Value& value);

}  // namespace tessera

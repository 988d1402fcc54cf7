#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "kernels/spgemm/semirings.hpp"
#include "runtime/function_ref.hpp"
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
  bool is_narrowed = false;         // the fused kernel reads the values as uint8_t
  const GB_Loops* loops = nullptr;  // of the general path: the direct ones, if it has any
  const char* why_general = "forced";

  // What sums are kept as until they are finished: the product's type, or the smallest counter.
  const Type* sum_type = nullptr;

  const Type* type() const { return semiring.add.z; }
  bool counts_only() const { return path == Path::constant || path == Path::counted; }

  FusedFactors factors(const Values& a, const Values& b) const {
    return {a.data.data(), b.data.data(), fused.coding, type()->size};
  }

  // The entries that have these numbers of matches.
  void values_of_counts(void* values, const void* counts, size_t n) const;
};

// Multiplying by an operand that is all ones leaves the other as it is.
BinaryOp simplified(BinaryOp multiply, const Matrix& A, const Matrix& B);

// An estimate, which is made only if it is needed.
using TermCount = FunctionRef<double()>;

// Picks the fastest path for a simplified semiring. A is by row. The two operands get the values
// that this path reads.
Arithmetic choose_arithmetic(const Semiring& semiring, Matrix& A, Matrix& B, TermCount terms);

// Whether a semiring that no fused kernel runs takes direct loops, and not blocks of values.
bool has_direct_loops(const Semiring& semiring);

// Those, compiled if that has paid; or null.
const GB_Loops* choose_loops(const Semiring& semiring, TermCount terms);

void explain_unfused(const Semiring& semiring, const GB_Loops* loops, const char* why);
void explain_arithmetic(const Arithmetic& arithmetic);

}  // namespace tessera

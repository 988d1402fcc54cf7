#pragma once

// A complete description of C<M> = accum(C, T), apart from the values of its operands.

#include <optional>
#include <variant>

#include "algebra/index_op.hpp"
#include "algebra/sum.hpp"
#include "ops/elementwise.hpp"
#include "ops/write_back.hpp"

namespace tessera {

// T = A B
struct Multiply {
  Semiring semiring;
};

// T = op(A, B), entry by entry
struct Combine {
  BinaryOp op;
  Coverage coverage;
};

// T = the entries of A that pass
struct Select {
  IndexOp op;
  Value scalar;
};

// T = A
struct Copy {};

using Computation = std::variant<Multiply, Combine, Select, Copy>;

struct Operation {
  Computation computation;
  WriteBack write_back;
  bool structural_mask = false;
  bool complement_mask = false;

  const char* name() const;
  bool calls_user_code() const;
};

// An operation's arguments, as values or as whatever will give them.
template <class Operand>
struct Arguments {
  std::optional<Operand> A;
  std::optional<Operand> B;
  std::optional<Operand> mask;
  std::optional<Operand> old;  // C, if it matters; never transposed

  template <class Visitor>
  void for_each(const Visitor& visit) const {
    for (const auto* operand : {&A, &B, &mask, &old}) {
      if (*operand) visit(**operand);
    }
  }
};

// Makes the operation compute the transpose of T from the transposes of its arguments. Returns
// whether A and B must also change places.
[[nodiscard]] bool transpose_operation(Operation& operation);

Matrix execute(const Operation& operation, const Arguments<View>& arguments);

// The sum of the entries of a product that replaces all of C, without building it.
Sum execute_and_reduce(const Operation& product, const Arguments<View>& arguments,
                       const BinaryOp& add);

}  // namespace tessera

#pragma once

// A complete description of C<M> = accum(C, T), apart from the values of its operands.

#include <optional>
#include <variant>

#include "ops/ewise/write_back.hpp"

namespace tessera {

// T = A B
struct Multiply {
  static constexpr const char* name = "product";
  Semiring semiring;
};

enum class Coverage { either, both };

// T = op(A, B), entry by entry
struct Combine {
  static constexpr const char* name = "element-wise operation";
  BinaryOp op;
  Coverage coverage;

  // For a union in which the operator is always applied: what it takes for a missing entry.
  struct StandIns {
    Value x;
    Value y;
  };

  std::optional<StandIns> stand_ins = {};
};

// T = op(A), entry by entry
struct Apply {
  static constexpr const char* name = "apply";
  UnaryOp op;
};

struct ApplyIndexed {
  static constexpr const char* name = "apply";
  BoundIndexOp function;
};

// T = the entries of A that pass
struct Select {
  static constexpr const char* name = "select";
  BoundIndexOp test;
};

// T = A
struct Copy {
  static constexpr const char* name = "copy";
};

// T = one value at every place of the write-back's region, or no entries
struct Fill {
  static constexpr const char* name = "assign of a scalar";
  std::optional<Value> value;
};

// T = A(rows, columns)
struct Extract {
  static constexpr const char* name = "extract";
  IndexList rows;
  IndexList columns;
};

// T(rows, columns) = A, and T has no other entries
struct Assign {
  static constexpr const char* name = "assign";
  IndexList::Sorted rows;
  IndexList::Sorted columns;
};

// T = the Kronecker product of A and B
struct Kronecker {
  static constexpr const char* name = "Kronecker product";
  BinaryOp op;
};

// T = the sum of each row of A, as one column; or of each column, as one row
struct Reduce {
  static constexpr const char* name = "reduce";
  BinaryOp add;
  bool gives_row = false;
};

// T = a square matrix with the vector A on its k-th diagonal
struct ToDiagonal {
  static constexpr const char* name = "diagonal matrix";
  int64_t k;
};

// T = the k-th diagonal of A, as a vector
struct FromDiagonal {
  static constexpr const char* name = "extract of a diagonal";
  int64_t k;
};

// T = the entries of A, each at the same place in the order by row, or by column
struct Reshape {
  static constexpr const char* name = "reshape";
  bool by_column;
};

using Computation =
    std::variant<Multiply, Combine, Apply, ApplyIndexed, Select, Copy, Fill, Extract, Assign,
                 Kronecker, Reduce, ToDiagonal, FromDiagonal, Reshape>;

struct Operation {
  Computation computation;
  WriteBack write_back;

  template <class Kind>
  bool is() const {
    return std::holds_alternative<Kind>(computation);
  }

  const char* name() const;
  bool calls_user_code() const;

  // Gives a user's operators their compiled loops, if work on so many entries has paid for them.
  void take_compiled_loops(double entries);

  // Has a user's operators called for each entry, even where all have one value.
  void call_for_each_entry();

  // Whether T depends on an operand's values, and not just on its pattern.
  bool reads_values_of_a() const;
  bool reads_values_of_b() const;

  // Whether each entry of T depends only on the operands' entries at the same place.
  bool is_elementwise() const;

  // The memory that its lists of indices hold.
  size_t bytes() const;

  // A number that operations of the same kind, with the same operators and types, share.
  size_t signature() const;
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

// Makes it give the transpose of T from the transposes of its arguments. Returns whether A and B
// must also change places.
[[nodiscard]] bool transpose_computation(Computation& computation);

// For std::visit, with a lambda for each case.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace tessera

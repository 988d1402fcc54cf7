#pragma once

// What the ranks must know of an operator: its type, and whether it reads the places of entries.

#include <string_view>

#include "mpi/failure.hpp"

namespace tessera::mpi {

// These also make the operator part of what the ranks agree on.
struct Operator {
  explicit Operator(GrB_UnaryOp op);
  explicit Operator(GrB_BinaryOp op);
  explicit Operator(GrB_IndexUnaryOp op);

  GrB_Type type = nullptr;  // of its result; an index operator does not give a user-defined one
  std::string_view word;    // a predefined one's, such as "secondi1" or "tril"
  bool reads_position = false;

  bool is_predefined() const { return !word.empty(); }
};

// Without noting it.
std::string_view word_of(GrB_BinaryOp op);

GrB_BinaryOp operator_of(GrB_Monoid monoid);
GrB_Monoid monoid_of(GrB_Semiring semiring);
GrB_BinaryOp multiply_of(GrB_Semiring semiring);

}  // namespace tessera::mpi

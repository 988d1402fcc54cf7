#pragma once

#include <optional>

#include "algebra/binary_op.hpp"

namespace tessera {

// A running sum over a monoid's operator, which has no value until it has a term.
class Sum {
 public:
  explicit Sum(const BinaryOp& add) : add_(add) {}

  // Casts the terms if need be.
  void add(const void* terms, const Type* type, size_t n);

  void add(const Sum& other);

  // Adds one term many times over, in O(log times).
  void add_repeated(const Value& term, Index times);

  const std::optional<Value>& total() const { return total_; }

 private:
  void add_uncast(const void* terms, size_t n);

  BinaryOp add_;
  std::optional<Value> total_;
};

}  // namespace tessera

#pragma once

#include "ops/ewise/formula.hpp"

namespace tessera {

// A built-in select, on the entries of a product as they are finished.
struct ValueFilter {
  const BoundIndexOp& test;
  const Type* stored_as;  // each entry is cast to this first

  // The entries that pass, which keep their own type.
  Term applied_to(Formula& formula, Term entries) const;
  Matrix applied_to(const Matrix& T) const;

  // For a test by value: clears the flags of the values that fail.
  void apply(const void* values, const Type* type, uint8_t* flags, size_t n) const;
};

}  // namespace tessera

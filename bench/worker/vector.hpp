#pragma once

#include <span>

#include "GraphBLAS.h"
#include "case.hpp"

namespace bench {

struct FreeVector {
  void operator()(GrB_Vector v) const;
};

using Vector = std::unique_ptr<GB_Vector_opaque, FreeVector>;

Vector empty_vector(GrB_Type type, GrB_Index size);

// GrB_FP64. No work is left pending.
Vector full_vector(std::span<const double> values);

GrB_Index entries_of(const Vector& v);

Checksum checksum_of(const Vector& v);

// The same for a plain array, in which 0 stands for no entry.
Checksum checksum_of(std::span<const double> values);

}  // namespace bench

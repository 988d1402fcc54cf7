// The library's predefined objects, each beside its meaning in the model.

#pragma once

#include <vector>

#include "GraphBLAS.h"
#include "model/matrix.hpp"

namespace support {

template <class Handle, class Meaning>
struct Predefined {
  const char* name;
  Handle handle;
  Meaning meaning;
};

using NamedUnaryOp = Predefined<GrB_UnaryOp, model::UnaryOp>;
using NamedBinaryOp = Predefined<GrB_BinaryOp, model::BinaryOp>;
using NamedIndexUnaryOp = Predefined<GrB_IndexUnaryOp, model::IndexUnaryOp>;
using NamedMonoid = Predefined<GrB_Monoid, model::BinaryOp>;
using NamedSemiring = Predefined<GrB_Semiring, model::Semiring>;

const std::vector<NamedUnaryOp>& unary_ops();
const std::vector<NamedBinaryOp>& binary_ops();
const std::vector<NamedIndexUnaryOp>& index_unary_ops();
const std::vector<NamedMonoid>& monoids();
const std::vector<NamedSemiring>& semirings();

GrB_Type handle_of(model::Type type);
GrB_BinaryOp handle_of(const model::BinaryOp& op);
GrB_Semiring handle_of(const model::Semiring& semiring);
GrB_Monoid monoid_of(const model::BinaryOp& add);

struct Transposes {
  bool first = false;
  bool second = false;
};

// The predefined descriptor that says this, or NULL for the defaults.
GrB_Descriptor descriptor_of(const model::Write& how, Transposes transposes = {});

}  // namespace support

// Chooses operators, monoids and semirings that take operands of the given types. Those that are
// not predefined are made for one step, and freed at its end.

#pragma once

#include "programs/writer.hpp"

namespace programs {

template <class Meaning>
struct Chosen {
  Argument handle;
  Meaning meaning;
};

Chosen<model::UnaryOp> unary_op(Writer& writer, Type x);
Chosen<model::IndexUnaryOp> index_unary_op(Writer& writer, Type x);

enum class Positional { never, sometimes };
Chosen<model::BinaryOp> binary_op(Writer& writer, Type x, Type y, Positional positional);

Chosen<model::BinaryOp> monoid(Writer& writer, Type x);
Chosen<model::Semiring> semiring(Writer& writer, Type x, Type y);

// The operator of a predefined monoid, which a reduction takes in its place.
Chosen<model::BinaryOp> operator_of_monoid(Writer& writer, Type x);

// The same operator as `op`, which is predefined.
Chosen<model::BinaryOp> predefined_operator(Writer& writer, const model::BinaryOp& op);

// The predefined one with those parts, if there is one.
Chosen<model::Semiring> predefined_semiring(Writer& writer, const model::Semiring& semiring);

}  // namespace programs

// The ways in which clients give a new vector or matrix its entries. They leave it in different
// layouts, iso or not, and ready or pending.

#pragma once

#include "programs/writer.hpp"

namespace programs {

// Writes calls that make C, which is empty, equal to A. Without Options::extensions it is built.
void fill(Writer& writer, const Object& C, const model::Matrix& A);

// Writes C<M, structure> = x.
void call_masked_fill(Writer& writer, const Object& C, Variable M, const Value& x);

}  // namespace programs

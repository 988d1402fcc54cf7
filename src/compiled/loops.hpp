#pragma once

// The compiled tier: the block tier's loops, built around the C text of a user's operators. They
// add terms in the same order, so no result shows whether they ran.
//
// Loops are taken from the cache, and later compiled, once the work done without them has paid for
// that. Any thread may ask. While one compiles, the others go on without.

#include "algebra/definition.hpp"
#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// For an operation with about so many terms or entries. Each gives null while there are none.
const GB_Loops* compiled_loops(const Semiring& semiring, FunctionRef<double()> terms);
const GB_Loops* compiled_loops(const BinaryOp& op, double entries);
const GB_Loops* compiled_loops(const UnaryOp& op, double entries);
const GB_Loops* compiled_loops(const IndexOp& op, double entries);

// Those for sums by a monoid.
const GB_Loops* compiled_sums(const BinaryOp& add, double terms);

// What a client left out. `definition` may be null. They fail with the cause.
using AnyFunction = void (*)();
AnyFunction compiled_function(const Definition* definition,
                              std::initializer_list<const Type*> types);
size_t compiled_size(const Definition* definition);

// For when the options have changed. What was loaded stays valid.
void forget_compiled() noexcept;

}  // namespace tessera

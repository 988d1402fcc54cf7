#pragma once

// Binary operators applied to blocks of values, at one indirect call a block. The values are
// already of the operator's types.

#include "algebra/binary_op.hpp"

namespace tessera {

// z[k] = op(x[k], y[k]). An operand that is not read must still point at n values' worth of room.
// A user's operator is not called for the items whose flag in `present` is 0.
void map(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
         const uint8_t* present = nullptr);

// The same for a user's operator, from the addresses of its operands.
using Address = const std::byte*;
void map_at(const BinaryOp& op, void* z, const Address* x, const Address* y, size_t n,
            const uint8_t* present);

// The operator for one pair of values, which come in the order of op.swapped. Null for those that
// read positions or are in math_loops.hpp.
GxB_binary_function function_of(const BinaryOp& op);

// Where the entries of an operand are.
struct Places {
  const Index* rows;
  const Index* columns;
};

// The same for an operator that reads positions.
void map(const BinaryOp& op, void* z, const void* x, Places x_places, const void* y,
         Places y_places, size_t n, const uint8_t* present = nullptr);

// Adds the terms to *sum, in an order that depends only on n.
void fold(const BinaryOp& op, void* sum, const void* terms, size_t n);

// Adds terms[k] to sums[slots[k]] for each k in turn. A sum that is not yet `present` starts there.
void fold_scattered(const BinaryOp& op, void* sums, uint8_t* present, const Index* slots,
                    const void* terms, size_t n);

// Sets sums[k] to the sum of the terms from offsets[k] to before offsets[k + 1], or to some valid
// value if there are none.
void fold_runs(const BinaryOp& op, void* sums, const uint32_t* offsets, const void* terms,
               size_t n);

}  // namespace tessera

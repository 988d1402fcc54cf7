#pragma once

// The operations in which an entry meets only those at its own place. `first_row` is where the
// blocks start in their matrices.

#include "opencl/block.hpp"
#include "opencl/operators.hpp"

namespace tessera::opencl {

// A's values as an operand of that type. If they are not read, they may be of any.
Values operand(const Block& A, const Type& type, bool is_read);

// f(A, scalar), where the scalar may be of no account.
Block applied(const Function& f, const Block& A, const Values& scalar, uint32_t first_row);
Block selected(const Function& test, const Block& A, const Values& scalar, uint32_t first_row);

Block intersected(const Function& f, const Block& A, const Block& B, uint32_t first_row);

// An entry without a partner is cast straight to the type. Without a function, B's entries win.
Block united(const Function* f, const Block& A, const Block& B, const Type& type,
             uint32_t first_row);

// A's entries at the places of a compressed pattern.
Block entries_at(const Block& A, const PatternPtr& places);

}  // namespace tessera::opencl

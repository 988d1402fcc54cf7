// Whether a result is settled: the same in every correct library, whatever order it adds in and
// whichever operations it contracts. These err on the side of "no".

#pragma once

#include "model/operators.hpp"

namespace model {

// The operands have the operator's types.
bool is_settled(Unary op, const Value& x);
bool is_settled(Op op, const Value& x, const Value& y);

bool is_settled_in_any_order(const BinaryOp& add, const std::vector<Value>& terms);

}  // namespace model

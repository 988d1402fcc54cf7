// Operators of a user's own: each a C function, beside its meaning in the model.

#pragma once

#include "programs/program.hpp"

namespace programs {

template <class Meaning>
struct UserOperator {
  Meaning meaning;
  Callback callback;
};

const std::vector<UserOperator<model::UnaryOp>>& user_unary_ops();
const std::vector<UserOperator<model::BinaryOp>>& user_binary_ops();
const std::vector<UserOperator<model::IndexUnaryOp>>& user_index_unary_ops();

// These are associative and commutative, with 0 as the identity.
const std::vector<UserOperator<model::BinaryOp>>& user_additions();

}  // namespace programs

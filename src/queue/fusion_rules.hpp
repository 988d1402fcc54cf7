#pragma once

// Which pending operations may run as a part of the one that reads them.

#include "ops/task.hpp"

namespace tessera {

// What the rules of fusion need to know of an operation whose result is to be read.
struct Producer {
  const Operation& operation;
  bool is_masked;
  bool reads_old_value;
};

// Whether it may be left as a task: for the argument A of `reader`, for another of its arguments,
// or for sum_of().
bool can_fuse_as_input(const Producer& producer, const Operation& reader, bool transposed);
bool can_fuse_as_other(const Producer& producer, const Operation& reader, bool transposed);
bool can_fuse_with_sum(const Producer& producer);

// FusedMM: a product may take as its A a masked product of dense matrices, after any applies that
// are value maps. One with two arguments must have a bound scalar for one of them. Here the two
// tasks have matrices for their arguments, and the reader's A is not looked at.
bool is_value_map(const Producer& producer, const Type* type);
bool can_run_fusedmm(const Task& sampled, const Task& reader);

}  // namespace tessera

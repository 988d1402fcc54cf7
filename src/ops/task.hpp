#pragma once

// Running an operation, together with any others that are fused into it.

#include "algebra/sum.hpp"
#include "ops/operation.hpp"
#include "storage/sole.hpp"

namespace tessera {

struct Task;

// A matrix, or the task that would give it.
struct Argument {
  Matrix matrix;
  std::shared_ptr<const Task> task;
  bool transposed = false;

  View view() const { return {matrix, transposed}; }
};

struct Task {
  const Operation& operation;
  Arguments<Argument> arguments;
};

// The most tasks that run as one.
inline constexpr size_t most_fused = 16;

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
bool is_bound_scalar(const Matrix& A);
bool is_value_map(const Producer& producer, const Type* type);
bool can_fuse_samples(const Task& sampled, const Task& reader);

// C's new value. It may take over some `spare` values, but only on success.
Matrix execute(const Task& task, const Spares& spare = {});

// The sum of an argument's entries.
Sum sum_of(const Argument& argument, const BinaryOp& add);

}  // namespace tessera

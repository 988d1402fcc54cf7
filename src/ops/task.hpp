#pragma once

// An operation that is about to run, together with any others that are fused into it.

#include "ops/operation.hpp"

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

}  // namespace tessera

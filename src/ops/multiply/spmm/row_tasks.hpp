#pragma once

#include "ops/multiply/spmm/operands.hpp"
#include "runtime/threads.hpp"

namespace tessera {

struct RowTask {
  uint32_t first;
  uint32_t end;
  size_t number;
  int thread;
};

// The rows of a sparse matrix, shared out for work on a dense row of some size at each entry.
class RowTasks {
 public:
  RowTasks(const Pattern& pattern, size_t row_bytes);

  // On one thread, as modelled.
  double nanoseconds() const { return nanoseconds_; }
  int threads() const { return threads_; }
  size_t count() const;

  // Each range starts at a multiple of `block_rows`.
  void run(FunctionRef<void(RowTask task)> body) const;

 private:
  const Pattern& pattern_;
  double nanoseconds_;
  int threads_;
};

}  // namespace tessera

#include "ops/multiply/spmm/row_tasks.hpp"

#include "plan/model/profile.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/entry_walks.hpp"

namespace tessera {

RowTasks::RowTasks(const Pattern& pattern, size_t row_bytes)
    : pattern_(pattern),
      nanoseconds_(static_cast<double>(pattern.entries() + pattern.nrows) *
                   (1 + static_cast<double>(row_bytes) / cache_line) * profile().dense_line),
      threads_(threads_for(nanoseconds_)) {}

size_t RowTasks::count() const {
  return threads_ == 1 ? 1 : threads_ * threshold::spmm::tasks_per_thread;
}

void RowTasks::run(FunctionRef<void(RowTask task)> body) const {
  const Schedule schedule = forced<Schedule>(Setting::schedule).value_or(Schedule::dynamic);
  const size_t parts = count();

  const auto aligned = [&](Index row) {
    return static_cast<uint32_t>(row == pattern_.nrows ? row : row / block_rows * block_rows);
  };
  run_tasks(parts, threads_, schedule, [&](size_t part, int thread) {
    const Range rows = balanced_rows(pattern_, part, parts);
    if (aligned(rows.begin) < aligned(rows.end))
      body({aligned(rows.begin), aligned(rows.end), part, thread});
  });
}

}  // namespace tessera

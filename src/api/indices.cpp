#include "api/indices.hpp"

#include "api/guard.hpp"
#include "io/lines.hpp"
#include "runtime/error.hpp"

namespace {

// Told from a real list by its address.
constexpr uint64_t all_indices = 0;

}  // namespace

constinit const uint64_t* GrB_ALL = &all_indices;

namespace tessera {
namespace {

IndexList checked_range(const Index* ends, Index kind, Index bound, const char* name) {
  const Index first = ends[GxB_BEGIN];
  const Index last = ends[GxB_END];
  const Index step = kind == GxB_RANGE ? 1 : ends[GxB_INC];
  const bool descends = kind == GxB_BACKWARDS;
  if (step == 0 || (descends ? first < last : first > last)) return {};

  const Index steps = (descends ? first - last : last - first) / step;
  const Index largest = descends ? first : first + steps * step;
  if (largest >= bound) {
    fail(GrB_INDEX_OUT_OF_BOUNDS,
         "the range of %s reaches %" PRIu64 ", but the dimension is %" PRIu64, name, largest,
         bound);
  }
  return IndexList::stepping(first, static_cast<int64_t>(descends ? -step : step), steps + 1);
}

}  // namespace

void check_bounds(const Index* indices, Index count, Index bound, const char* name) {
  if (count > 0) require(indices, name);
  io::check_bounds({name, indices, count}, bound, {GrB_INVALID_VALUE, GrB_INDEX_OUT_OF_BOUNDS});
}

IndexList checked_list(const Index* indices, Index count, Index bound, const char* name) {
  require(indices, name);
  if (indices == &all_indices) return IndexList::range(0, bound);
  if (count >= GxB_BACKWARDS && count <= GxB_RANGE)
    return checked_range(indices, count, bound, name);
  if (count > GxB_INDEX_MAX)
    fail(GrB_INVALID_VALUE, "%s number %" PRIu64 ", which is more than 2^60", name, count);

  check_bounds(indices, count, bound, name);
  return IndexList::copy_of(indices, count);
}

IndexList checked_line(Index index, Index bound, const char* name) {
  if (index >= bound) {
    fail(GrB_INVALID_INDEX, "%s is %" PRIu64 ", but the dimension is %" PRIu64, name, index, bound);
  }
  return IndexList::range(index, 1);
}

}  // namespace tessera

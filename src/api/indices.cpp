#include "api/indices.hpp"

#include "api/guard.hpp"
#include "api/handles.hpp"
#include "io/common/lines.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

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

IndexList checked_array(const Index* indices, Index count, Index bound, const char* name) {
  require(indices, name);
  if (indices == &all_indices) return IndexList::range(0, bound);
  if (count >= GxB_BACKWARDS && count <= GxB_RANGE)
    return checked_range(indices, count, bound, name);
  if (count > GxB_INDEX_MAX)
    fail(GrB_INVALID_VALUE, "%s number %" PRIu64 ", which is more than 2^60", name, count);

  check_bounds(indices, count, bound, name);
  return IndexList::copy_of(indices, count);
}

// Only version 10 has vectors for lists, and with them these two constants.
#if TESSERA_ABI < 10
constexpr int GxB_USE_INDICES = 7060;
constexpr int GxB_IS_STRIDE = 7061;
#endif

IndexList checked_vector(GrB_Vector vector, Index bound, const char* name, int use) {
  // A negative number wraps, and so is out of bounds.
  const Matrix items = items_of(vector, name, use, type_of<int64_t>());
  const auto* indices = reinterpret_cast<const Index*>(items.values->at(0));
  if (use != GxB_IS_STRIDE) return checked_array(indices, items.entries(), bound, name);

  if (items.entries() != 3) {
    fail(GrB_INVALID_VALUE, "a stride has 3 values, but that of %s has %" PRIu64, name,
         items.entries());
  }
  const bool descends = static_cast<int64_t>(indices[GxB_INC]) < 0;
  const Index ends[] = {indices[GxB_BEGIN], indices[GxB_END],
                        descends ? -indices[GxB_INC] : indices[GxB_INC]};
  return checked_range(ends, descends ? GxB_BACKWARDS : GxB_STRIDE, bound, name);
}

}  // namespace

void check_bounds(const Index* indices, Index count, Index bound, const char* name) {
  if (count > 0) require(indices, name);
  io::check_bounds({name, indices, count}, bound, {GrB_INVALID_VALUE, GrB_INDEX_OUT_OF_BOUNDS});
}

IndexList GivenList::checked(Index bound, const char* name, int use) const {
  if (vector_ != nullptr) return checked_vector(vector_, bound, name, use);
  return checked_array(indices_, count_, bound, name);
}

Matrix items_of(GrB_Vector vector, const char* name, int use, const Type* type) {
  Collection& object = collection_of(vector, name);
  const Matrix row = by_rows({object.value(), !object.by_column()});
  const bool uses_indices = use == GxB_USE_INDICES;
  check_cast(uses_indices ? type_of<Index>() : row.type(), type, name, "its items");
  if (!uses_indices && row.pattern->is_full()) return expanded(cast(row, type));

  const auto items = share<Values>(uses_indices ? type_of<Index>() : type, row.entries());
  if (uses_indices) {
    extract_tuples(row, nullptr, reinterpret_cast<Index*>(items->at(0)), nullptr, nullptr);
  } else {
    extract_tuples(row, nullptr, nullptr, items->at(0), type);
  }
  return cast(Matrix{full_pattern({1, row.entries()}), items}, type);
}

IndexList checked_line(Index index, Index bound, const char* name) {
  if (index >= bound) {
    fail(GrB_INVALID_INDEX, "%s is %" PRIu64 ", but the dimension is %" PRIu64, name, index, bound);
  }
  return IndexList::range(index, 1);
}

}  // namespace tessera

#include "priority/graph.hpp"

#include <cinttypes>

#include "ops/index/extract.hpp"
#include "runtime/error.hpp"
#include "storage/layouts.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

constexpr Index most_vertices = UINT32_MAX;

void check_vertex_count(Index vertices) {
  if (vertices <= most_vertices) return;
  fail(GrB_OUT_OF_MEMORY,
       "out of memory: the scheduler has no room for %" PRIu64 " vertices, only for 2^32 - 1",
       vertices);
}

}  // namespace

Matrix walkable(const Matrix& A) {
  check_vertex_count(A.shape().nrows);
  const Matrix sparse = in_layout(A, Layout::sparse);
  return {native(sparse.pattern), sparse.values};
}

IndexList vertices_in_use(const Matrix& A, std::span<const Index> others) {
  const Index n = A.shape().nrows;
  const Index entries = A.entries();
  const Index mentions = 2 * entries + others.size();
  if (n <= most_vertices && !suits_hypersparse(n, mentions)) return IndexList::range(0, n);

  Buffer<Index> mentioned(mentions);
  extract_tuples(A, mentioned.data(), mentioned.data() + entries, nullptr, nullptr);
  std::ranges::copy(others, mentioned.data() + 2 * entries);
  return IndexList::of(std::move(mentioned)).sorted().indices;
}

Matrix subgraph(const Matrix& A, const IndexList& vertices) {
  check_vertex_count(vertices.size());
  return walkable(vertices.is_all(A.shape().nrows) ? A : extract(A, vertices, vertices));
}

Extremes checked_extremes(const Matrix& A, const char* what) {
  if (A.type()->code > TypeCode::fp64)
    fail(GrB_DOMAIN_MISMATCH, "%s must be real numbers, not %s", what, A.type()->name);

  const Extremes extremes = extremes_of(A);
  if (extremes.has_nan) fail(GrB_INVALID_VALUE, "one of %s is NaN, which has no order", what);
  return extremes;
}

const Type* working_type(const Type* type) {
  return type->size < sizeof(int32_t) ? type_of<int32_t>() : type;
}

}  // namespace tessera

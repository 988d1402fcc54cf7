#pragma once

// A square matrix in the form that the scheduler's workloads walk.

#include <span>

#include "runtime/prefetch.hpp"
#include "storage/extremes.hpp"
#include "storage/index_list.hpp"

namespace tessera {

// In the sparse layout, with 32-bit columns. More vertices than those can number are refused.
Matrix walkable(const Matrix& A);

// The vertices to give room to: all of them, unless the entries of a compressed matrix and the
// others that are named leave most of them out.
IndexList vertices_in_use(const Matrix& A, std::span<const Index> others = {});

// The walkable graph on those vertices, which are numbered from 0 in it.
Matrix subgraph(const Matrix& A, const IndexList& vertices);

// The range of the values of a compressed matrix, which must be real numbers and not NaN. `what`
// names them in the refusal.
Extremes checked_extremes(const Matrix& A, const char* what);

// The type that values of a real type are worked on in: small integers are widened to 32 bits.
const Type* working_type(const Type* type);

// Calls visit(T{}) with the C++ type of a working one.
template <class Visitor>
auto visit_working_type(const Type* type, const Visitor& visit) {
  switch (type->code) {
    case TypeCode::uint32: return visit(uint32_t{});
    case TypeCode::int64: return visit(int64_t{});
    case TypeCode::uint64: return visit(uint64_t{});
    case TypeCode::fp32: return visit(float{});
    case TypeCode::fp64: return visit(double{});
    default: return visit(int32_t{});
  }
}

// The edges of a walkable matrix, whose values are of type T if they are read.
template <class T>
class Edges {
 public:
  explicit Edges(const Matrix& A)
      : offsets_(A.pattern->offsets.as<void>()),
        has_wide_offsets_(A.pattern->offsets.item_size() == sizeof(uint64_t)),
        heads_(A.pattern->columns.as<uint32_t>()),
        weights_(reinterpret_cast<const T*>(A.values->data.data())),
        weight_bits_(A.is_iso() ? 0 : ~Index{0}) {}

  Range from(uint32_t vertex) const {
    if (has_wide_offsets_) return range_at(static_cast<const uint64_t*>(offsets_) + vertex);
    return range_at(static_cast<const uint32_t*>(offsets_) + vertex);
  }

  void fetch_row(uint32_t vertex) const {
    prefetch(static_cast<const uint32_t*>(offsets_) + (Index{vertex} << has_wide_offsets_));
  }

  const uint32_t& head(Index edge) const { return heads_[edge]; }
  const T& weight(Index edge) const { return weights_[edge & weight_bits_]; }

 private:
  template <class Offset>
  static Range range_at(const Offset* offset) {
    return {offset[0], offset[1]};
  }

  const void* offsets_;
  bool has_wide_offsets_;
  const uint32_t* heads_;
  const T* weights_;
  Index weight_bits_;
};

}  // namespace tessera

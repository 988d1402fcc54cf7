// Building objects from tuples, and reading them back.

#include "api/tuples.hpp"

#include "api/c_values.hpp"
#include "api/guard.hpp"
#include "api/indices.hpp"
#include "storage/tuples.hpp"

using namespace tessera;

namespace {

std::optional<BinaryOp> checked_dup(GrB_BinaryOp handle, const Type* values, const Type* output) {
  if (handle == nullptr) return std::nullopt;
  if (handle == GxB_IGNORE_DUP) return BinaryOp{Opcode::second, values, values, values};

  const BinaryOp& dup = checked(handle, "dup").op;
  if (dup.reads_position()) fail(GrB_DOMAIN_MISMATCH, "dup cannot be a positional operator");
  check_cast(values, dup.y, "the values", "dup's second operand");
  check_cast(values, dup.z, "the values", "dup's result");
  check_cast(dup.z, dup.x, "dup's result", "its first operand");
  check_cast(dup.z, output, "dup's result", "the output");
  return dup;
}

void build_into(Collection& C, const TuplePlaces& places, const void* values, const Type* type,
                bool iso, const std::optional<BinaryOp>& dup) {
  if (places.count > GxB_INDEX_MAX)
    fail(GrB_INVALID_VALUE, "%" PRIu64 " tuples are more than 2^60", places.count);
  if (C.entries() > 0)
    fail(GrB_OUTPUT_NOT_EMPTY, "the output already has %" PRIu64 " entries", C.entries());

  check_bounds(places.rows, places.count, C.shape().nrows,
               places.columns ? "the row indices" : "the indices");
  if (places.columns)
    check_bounds(*places.columns, places.count, C.shape().ncols, "the column indices");

  Tuples tuples{places.rows, places.columns.value_or(nullptr), values, type, places.count, iso};
  if (C.by_column()) std::swap(tuples.rows, tuples.columns);

  const Shape shape = C.stored_shape();
  C.store(iso_if_alike(cast(build(shape.nrows, shape.ncols, tuples, dup), C.type())));

  // Since version 10.5, a build from an array is never seen to be iso.
  C.hide_iso(TESSERA_ABI >= 10 && !iso && C.value().is_iso());
}

GrB_Info build_from_values(const char* function, GrB_Matrix handle, const TuplePlaces& places,
                           ValuesIn values, GrB_BinaryOp dup) {
  return guarded(function, handle, [&] {
    Collection& C = output_of(handle);
    if (places.count > 0) require(values.data, "the array of values");

    const Type* type = values.type_for(C.type(), "the output");
    build_with_values(C, places, values.data, type, dup);
  });
}

GrB_Info build_from_scalar(const char* function, GrB_Matrix handle, const TuplePlaces& places,
                           GrB_Scalar scalar) {
  return guarded(function, handle, [&] { build_with_scalar(output_of(handle), places, scalar); });
}

GrB_Info extract(const char* function, Index* rows, Index* columns, ValuesOut values, Index* n,
                 GrB_Matrix handle) {
  return guarded_read(function, handle, [&] {
    require(n, "the place for the count");
    Collection& A = collection_of(handle, "the object");
    const Type* type = values.data != nullptr ? values.type_for(A.type(), "the object") : nullptr;

    const Matrix& stored = A.value();
    if (*n < stored.entries() &&
        (rows != nullptr || columns != nullptr || values.data != nullptr)) {
      fail(GrB_INSUFFICIENT_SPACE,
           "the arrays have room for %" PRIu64 " entries, but there are %" PRIu64, *n,
           stored.entries());
    }

    extract_tuples(stored, A.by_column() ? columns : rows, A.by_column() ? rows : columns,
                   values.data, type);
    *n = stored.entries();
  });
}

}  // namespace

void tessera::build_with_values(Collection& C, const TuplePlaces& places, const void* values,
                                const Type* type, GrB_BinaryOp dup) {
  build_into(C, places, values, type, false, checked_dup(dup, type, C.type()));
}

void tessera::build_with_scalar(Collection& C, const TuplePlaces& places, GrB_Scalar scalar) {
  const Value value = value_of(scalar, "the scalar");
  check_cast(value.type(), C.type(), "the scalar", "the output");
  build_into(C, places, value.data(), value.type(), true, std::nullopt);
}

#define DEFINE(prefix, T, ctype)                                                                  \
  GrB_Info prefix##_Vector_build_##T(GrB_Vector w, const GrB_Index* indices, const ctype* values, \
                                     GrB_Index n, GrB_BinaryOp dup) {                             \
    return build_from_values(__func__, as_matrix(w), {indices, std::nullopt, n},                  \
                             values_in(values), dup);                                             \
  }                                                                                               \
  GrB_Info prefix##_Matrix_build_##T(GrB_Matrix C, const GrB_Index* rows,                         \
                                     const GrB_Index* columns, const ctype* values, GrB_Index n,  \
                                     GrB_BinaryOp dup) {                                          \
    return build_from_values(__func__, C, {rows, columns, n}, values_in(values), dup);            \
  }                                                                                               \
  GrB_Info prefix##_Vector_extractTuples_##T(GrB_Index* indices, ctype* values, GrB_Index* n,     \
                                             GrB_Vector v) {                                      \
    return extract(__func__, indices, nullptr, values_out(values), n, as_matrix(v));              \
  }                                                                                               \
  GrB_Info prefix##_Matrix_extractTuples_##T(GrB_Index* rows, GrB_Index* columns, ctype* values,  \
                                             GrB_Index* n, GrB_Matrix A) {                        \
    return extract(__func__, rows, columns, values_out(values), n, A);                            \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)

GrB_Info GxB_Vector_build_Scalar(GrB_Vector w, const GrB_Index* indices, GrB_Scalar value,
                                 GrB_Index n) {
  return build_from_scalar(__func__, as_matrix(w), {indices, std::nullopt, n}, value);
}

GrB_Info GxB_Matrix_build_Scalar(GrB_Matrix C, const GrB_Index* rows, const GrB_Index* columns,
                                 GrB_Scalar value, GrB_Index n) {
  return build_from_scalar(__func__, C, {rows, columns, n}, value);
}

// build and extractTuples with vectors for their lists.

#include "api/guard.hpp"
#include "api/indices.hpp"
#include "api/tuples.hpp"
#include "storage/tuples.hpp"

using namespace tessera;

namespace {

// The vectors that a call has for its lists. A vector has no columns.
struct PlaceVectors {
  GrB_Vector rows;
  std::optional<GrB_Vector> columns;
};

Matrix list_of(GrB_Vector vector, const char* name, int use, const Type* type) {
  if (use == GxB_IS_STRIDE) fail(GrB_INVALID_VALUE, "%s cannot be a stride in a build", name);
  return items_of(vector, name, use, type);
}

void check_length(const Matrix& list, const char* name, Index count) {
  if (list.entries() == count) return;
  fail(GrB_INVALID_VALUE, "%s number %" PRIu64 ", but the row indices %" PRIu64, name,
       list.entries(), count);
}

// Calls build(output, places, descriptor).
template <class Builder>
GrB_Info build_at(const char* function, GrB_Matrix handle, PlaceVectors given, GrB_Descriptor desc,
                  const Builder& build) {
  return guarded(function, handle, [&] {
    Collection& C = output_of(handle);
    const Descriptor how = descriptor_of(desc);
    const auto items = [](const Matrix& list) {
      return reinterpret_cast<const Index*>(list.values->at(0));
    };

    const Matrix rows = list_of(given.rows, "the row indices", how.row_list, type_of<int64_t>());
    if (!given.columns) return build(C, {items(rows), std::nullopt, rows.entries()}, how);

    const Matrix columns =
        list_of(*given.columns, "the column indices", how.column_list, type_of<int64_t>());
    check_length(columns, "the column indices", rows.entries());
    build(C, {items(rows), items(columns), rows.entries()}, how);
  });
}

GrB_Info build_from_vectors(const char* function, GrB_Matrix handle, PlaceVectors given,
                            GrB_Vector values, GrB_BinaryOp dup, GrB_Descriptor desc) {
  return build_at(function, handle, given, desc,
                  [&](Collection& C, const TuplePlaces& places, const Descriptor& how) {
                    const Type* stored = collection_of(values, "the values").type();
                    const Type* type =
                        how.value_list == GxB_USE_INDICES ? type_of<Index>() : stored;
                    check_cast(type, C.type(), "the values", "the output");

                    const Matrix list = list_of(values, "the values", how.value_list, type);
                    check_length(list, "the values", places.count);
                    build_with_values(C, places, list.values->at(0), type, dup);
                  });
}

GrB_Info build_from_vectors(const char* function, GrB_Matrix handle, PlaceVectors given,
                            GrB_Scalar value, GrB_Descriptor desc) {
  return build_at(function, handle, given, desc,
                  [&](Collection& C, const TuplePlaces& places, const Descriptor& /*how*/) {
                    build_with_scalar(C, places, value);
                  });
}

// An output of extractTuples, which gets its new value only when all of them have one.
class ListOutput {
 public:
  ListOutput(GrB_Vector handle, const char* name, const Type* type, Index count) : count_(count) {
    if (handle == nullptr) return;
    output_ = &output_of(as_matrix(handle), name);
    items_ = share<Values>(type, count);
  }

  template <class T>
  T* items() {
    return items_ ? reinterpret_cast<T*>(items_->at(0)) : nullptr;
  }

  void prepare(const Type* type) {
    if (output_ == nullptr) return;
    staged_.emplace(type, Shape{count_, 1}, true, output_->arena());
    staged_->allow_layouts(output_->layouts());
    staged_->store(cast(Matrix{full_pattern({1, count_}), items_}, type));
  }

  void commit() noexcept {
    if (staged_) output_->take_over(*staged_);
  }

 private:
  Index count_;
  Collection* output_ = nullptr;
  std::shared_ptr<Values> items_;
  std::optional<Collection> staged_;
};

GrB_Info extract_to_vectors(const char* function, GrB_Vector row_list, GrB_Vector column_list,
                            GrB_Vector value_list, GrB_Matrix handle, GrB_Descriptor desc) {
  return guarded_read(function, handle, [&] {
    Collection& A = collection_of(handle, "the object");
    descriptor_of(desc);
    const Matrix stored = A.value();

    ListOutput rows(row_list, "the rows", type_of<Index>(), stored.entries());
    ListOutput columns(column_list, "the columns", type_of<Index>(), stored.entries());
    ListOutput values(value_list, "the values", A.type(), stored.entries());
    extract_tuples(stored, (A.by_column() ? columns : rows).items<Index>(),
                   (A.by_column() ? rows : columns).items<Index>(), values.items<void>(), A.type());

    const auto index_type = [](Index dimension) {
      return dimension > UINT32_MAX ? type_of<uint64_t>() : type_of<uint32_t>();
    };
    rows.prepare(index_type(A.shape().nrows));
    columns.prepare(index_type(A.shape().ncols));
    values.prepare(A.type());
    for (ListOutput* list : {&rows, &columns, &values}) list->commit();
  });
}

}  // namespace

GrB_Info GxB_Vector_build_Vector(GrB_Vector w, GrB_Vector indices, GrB_Vector values,
                                 GrB_BinaryOp dup, GrB_Descriptor desc) {
  return build_from_vectors(__func__, as_matrix(w), {indices, std::nullopt}, values, dup, desc);
}

GrB_Info GxB_Vector_build_Scalar_Vector(GrB_Vector w, GrB_Vector indices, GrB_Scalar value,
                                        GrB_Descriptor desc) {
  return build_from_vectors(__func__, as_matrix(w), {indices, std::nullopt}, value, desc);
}

GrB_Info GxB_Matrix_build_Vector(GrB_Matrix C, GrB_Vector rows, GrB_Vector columns,
                                 GrB_Vector values, GrB_BinaryOp dup, GrB_Descriptor desc) {
  return build_from_vectors(__func__, C, {rows, columns}, values, dup, desc);
}

GrB_Info GxB_Matrix_build_Scalar_Vector(GrB_Matrix C, GrB_Vector rows, GrB_Vector columns,
                                        GrB_Scalar value, GrB_Descriptor desc) {
  return build_from_vectors(__func__, C, {rows, columns}, value, desc);
}

GrB_Info GxB_Vector_extractTuples_Vector(GrB_Vector indices, GrB_Vector values, GrB_Vector v,
                                         GrB_Descriptor desc) {
  return extract_to_vectors(__func__, indices, nullptr, values, as_matrix(v), desc);
}

GrB_Info GxB_Matrix_extractTuples_Vector(GrB_Vector rows, GrB_Vector columns, GrB_Vector values,
                                         GrB_Matrix A, GrB_Descriptor desc) {
  return extract_to_vectors(__func__, rows, columns, values, A, desc);
}

#include "programs/iterators.hpp"

#include "GraphBLAS.h"
#include "programs/c_values.hpp"

namespace programs {
namespace {

class Walk {
 public:
  Walk(Type type, model::Entries& entries)
      : type_(type), entries_(entries), bytes_(size_of(type)) {}

  GrB_Info over_entries(GrB_Vector v) {
    GrB_Info info = GxB_Vector_Iterator_attach(it_, v, nullptr);
    if (info != GrB_SUCCESS) return info;

    for (info = GxB_Vector_Iterator_seek(it_, 0); info == GrB_SUCCESS;
         info = GxB_Vector_Iterator_next(it_)) {
      take(GxB_Vector_Iterator_getIndex(it_), 0);
    }
    return info;
  }

  GrB_Info over_entries(GrB_Matrix A) {
    GrB_Info info = GxB_Matrix_Iterator_attach(it_, A, nullptr);
    if (info != GrB_SUCCESS) return info;

    for (info = GxB_Matrix_Iterator_seek(it_, 0); info == GrB_SUCCESS;
         info = GxB_Matrix_Iterator_next(it_)) {
      model::Position at;
      GxB_Matrix_Iterator_getIndex(it_, &at.i, &at.j);
      take(at.i, at.j);
    }
    return info;
  }

  GrB_Info over_rows(GrB_Matrix A) {
    GrB_Info info = GxB_rowIterator_attach(it_, A, nullptr);
    if (info != GrB_SUCCESS) return info;

    for (info = GxB_rowIterator_seekRow(it_, 0); is_on_a_line(info);
         info = GxB_rowIterator_nextRow(it_)) {
      for (; info == GrB_SUCCESS; info = GxB_rowIterator_nextCol(it_)) {
        take(GxB_rowIterator_getRowIndex(it_), GxB_rowIterator_getColIndex(it_));
      }
    }
    return info;
  }

  GrB_Info over_columns(GrB_Matrix A) {
    GrB_Info info = GxB_colIterator_attach(it_, A, nullptr);
    if (info != GrB_SUCCESS) return info;

    for (info = GxB_colIterator_kseek(it_, 0); is_on_a_line(info);
         info = GxB_colIterator_nextCol(it_)) {
      for (; info == GrB_SUCCESS; info = GxB_colIterator_nextRow(it_)) {
        take(GxB_colIterator_getRowIndex(it_), GxB_colIterator_getColIndex(it_));
      }
    }
    return info;
  }

 private:
  static bool is_on_a_line(GrB_Info info) { return info == GrB_SUCCESS || info == GrB_NO_VALUE; }

  // This form copies a value of any type.
  void take(Index i, Index j) {
    GxB_Iterator_get_UDT(it_, bytes_.data());
    entries_.push_back({i, j, load(bytes_.data(), type_)});
  }

  Type type_;
  model::Entries& entries_;
  std::vector<unsigned char> bytes_;
  GB_Iterator_opaque state_ = {};
  GxB_Iterator it_ = &state_;
};

}  // namespace

int read_by_iterator(void* object, const Check& check, model::Entries& entries) {
  Walk walk(check.type, entries);
  auto* const A = static_cast<GrB_Matrix>(object);

  GrB_Info info = check.kind == Kind::vector ? walk.over_entries(static_cast<GrB_Vector>(object))
                  : check.reading == Reading::entry_iterator ? walk.over_entries(A)
                                                             : walk.over_rows(A);
  if (info == GrB_NOT_IMPLEMENTED) info = walk.over_columns(A);
  return info == GxB_EXHAUSTED ? GrB_SUCCESS : info;
}

}  // namespace programs

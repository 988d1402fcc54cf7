// Matrices from files and from generators. They are built through the public calls.

#include <memory>

#include "api/guard.hpp"
#include "io/matrix_market.hpp"
#include "io/recipe.hpp"
#include "runtime/error.hpp"
#include "tessera.h"

namespace tessera {
namespace {

struct Free {
  void operator()(GrB_Matrix A) const { GrB_Matrix_free(&A); }
  void operator()(GrB_Scalar s) const { GrB_Scalar_free(&s); }
};

void pass_on(GrB_Info info) {
  if (info != GrB_SUCCESS) fail(info, "%s", tessera_last_error());
}

GrB_Type type_of(io::Field field) {
  switch (field) {
    case io::Field::integer: return GrB_INT64;
    case io::Field::real: return GrB_FP64;
    case io::Field::complex: return GxB_FC64;
    default: return GrB_BOOL;
  }
}

void build_pattern(GrB_Matrix A, const GrB_Index* rows, const GrB_Index* columns, GrB_Index count) {
  GrB_Scalar present = nullptr;
  pass_on(GrB_Scalar_new(&present, GrB_BOOL));
  const std::unique_ptr<GB_Scalar_opaque, Free> owner(present);

  pass_on(GrB_Scalar_setElement_BOOL(present, true));
  pass_on(GxB_Matrix_build_Scalar(A, rows, columns, present, count));
}

// The values at a repeated position are summed.
void build(GrB_Matrix A, const io::Tuples& tuples) {
  const GrB_Index* rows = tuples.rows.data();
  const GrB_Index* columns = tuples.columns.data();
  const GrB_Index count = tuples.rows.size();
  if (count == 0) return;

  switch (tuples.field) {
    case io::Field::pattern: build_pattern(A, rows, columns, count); break;
    case io::Field::integer:
      pass_on(
          GrB_Matrix_build_INT64(A, rows, columns, tuples.integers.data(), count, GrB_PLUS_INT64));
      break;
    case io::Field::real:
      pass_on(GrB_Matrix_build_FP64(A, rows, columns, tuples.reals.data(), count, GrB_PLUS_FP64));
      break;
    case io::Field::complex:
      pass_on(
          GxB_Matrix_build_FC64(A, rows, columns, tuples.complexes.data(), count, GxB_PLUS_FC64));
      break;
  }
}

GrB_Matrix matrix_from(const io::Tuples& tuples) {
  GrB_Matrix A = nullptr;
  pass_on(GrB_Matrix_new(&A, type_of(tuples.field), tuples.nrows, tuples.ncols));
  std::unique_ptr<GB_Matrix_opaque, Free> owner(A);

  build(A, tuples);
  return owner.release();
}

}  // namespace
}  // namespace tessera

using namespace tessera;

GrB_Info tessera_read(GrB_Matrix* A, const char* path) {
  return guarded(__func__, nullptr, [&] {
    require(A, "A");
    *A = nullptr;
    require(path, "path");
    *A = matrix_from(io::read_matrix_market(path));
  });
}

GrB_Info tessera_generate(GrB_Matrix* A, const char* recipe, uint64_t seed) {
  return guarded(__func__, nullptr, [&] {
    require(A, "A");
    *A = nullptr;
    require(recipe, "recipe");
    *A = matrix_from(io::generate_graph(recipe, seed));
  });
}

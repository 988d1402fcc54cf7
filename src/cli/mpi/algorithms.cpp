#include "cli/mpi/algorithms.hpp"

namespace tessera::cli::mpi {
namespace {

Vector filled_vector(GrB_Index size, double value) {
  Vector v = new_vector(GrB_FP64, size);
  check(tessera_mpi_Vector_assign_FP64(v.get(), nullptr, nullptr, value, GrB_ALL, size, nullptr));
  return v;
}

double sum_of(const Vector& v) {
  double sum = 0;
  check(tessera_mpi_Vector_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, v.get(), nullptr));
  return sum;
}

// Leaves `a` with the differences.
double distance_between(const Vector& a, const Vector& b) {
  check(tessera_mpi_Vector_eWiseAdd_BinaryOp(a.get(), nullptr, nullptr, GrB_MINUS_FP64, a.get(),
                                             b.get(), nullptr));
  check(tessera_mpi_Vector_apply(a.get(), nullptr, nullptr, GrB_ABS_FP64, a.get(), nullptr));
  return sum_of(a);
}

}  // namespace

Matrix ones(const Matrix& A, GrB_Type type) {
  Matrix B = square_matrix(type, row_count(A));
  check(tessera_mpi_Matrix_apply(B.get(), nullptr, nullptr, GxB_ONE_BOOL, A.get(), nullptr));
  return B;
}

int64_t count_triangles(const Matrix& A) {
  const Matrix L = ones(A, GrB_BOOL);
  check(tessera_mpi_Matrix_eWiseAdd_BinaryOp(L.get(), nullptr, nullptr, GrB_ONEB_BOOL, L.get(),
                                             L.get(), GrB_DESC_T1));
  check(tessera_mpi_Matrix_select_INT64(L.get(), nullptr, nullptr, GrB_TRIL, L.get(), -1, nullptr));

  const Matrix C = square_matrix(GrB_INT64, row_count(L));
  check(tessera_mpi_mxm(C.get(), L.get(), nullptr, GxB_PLUS_PAIR_INT64, L.get(), L.get(),
                        GrB_DESC_ST1));

  int64_t triangles = 0;
  check(tessera_mpi_Matrix_reduce_INT64(&triangles, nullptr, GrB_PLUS_MONOID_INT64, C.get(),
                                        nullptr));
  return triangles;
}

Vector levels(const Matrix& A, GrB_Index source) {
  const GrB_Index n = row_count(A);
  Vector found = new_vector(GrB_INT64, n);
  const Vector frontier = new_vector(GrB_BOOL, n);
  check(tessera_mpi_Vector_setElement_BOOL(frontier.get(), true, source));

  for (int64_t level = 0; entry_count(frontier) > 0; ++level) {
    check(tessera_mpi_Vector_assign_INT64(found.get(), frontier.get(), nullptr, level, GrB_ALL, n,
                                          GrB_DESC_S));
    check(tessera_mpi_vxm(frontier.get(), found.get(), nullptr, GxB_ANY_PAIR_BOOL, frontier.get(),
                          A.get(), GrB_DESC_RSC));
  }
  return found;
}

Vector pagerank(const Matrix& W, const algorithms::PageRankOptions& options) {
  const GrB_Index n = row_count(W);
  const auto [damping, tolerance] = options;
  const auto vertices = static_cast<double>(n);

  const Vector shares = new_vector(GrB_FP64, n);
  check(tessera_mpi_Matrix_reduce_Monoid(shares.get(), nullptr, nullptr, GrB_PLUS_MONOID_FP64,
                                         W.get(), nullptr));
  check(tessera_mpi_Vector_apply_BinaryOp1st_FP64(shares.get(), nullptr, nullptr, GrB_DIV_FP64,
                                                  damping, shares.get(), nullptr));

  Vector ranks = filled_vector(n, 1 / vertices);
  const Vector given = new_vector(GrB_FP64, n);

  for (double error = 2; error > tolerance;) {
    check(tessera_mpi_Vector_eWiseMult_BinaryOp(given.get(), nullptr, nullptr, GrB_TIMES_FP64,
                                                ranks.get(), shares.get(), nullptr));
    check(tessera_mpi_vxm(given.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, given.get(),
                          W.get(), nullptr));

    Vector next = filled_vector(n, (1 - sum_of(given)) / vertices);
    check(tessera_mpi_Vector_assign(next.get(), nullptr, GrB_PLUS_FP64, given.get(), GrB_ALL, n,
                                    nullptr));

    error = damping * std::min(error, distance_between(ranks, next) / (1 - damping));
    ranks = std::move(next);
  }
  return ranks;
}

}  // namespace tessera::cli::mpi

// Markov clustering. Row i of M is where a random walk from i ends. Squaring M lengthens the walks,
// and raising its values to a power favours the likely ends, until each row is left with a few.

#include <stdexcept>

#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {
namespace {

constexpr int most_steps = 1000;
constexpr double settled_change = 1e-9;

// The square is far denser before it is pruned, so only so many of its terms are taken at a time.
constexpr double terms_in_slab = 1 << 22;

Vector row_maxima(const Matrix& M) {
  Vector maxima = new_vector(GrB_FP64, row_count(M));
  check(GrB_Matrix_reduce_Monoid(maxima.get(), nullptr, nullptr, GrB_MAX_MONOID_FP64, M.get(),
                                 nullptr));
  return maxima;
}

Matrix diagonal(const Vector& v) {
  GrB_Matrix D = nullptr;
  check(GrB_Matrix_diag(&D, v.get(), 0));
  return Matrix(D);
}

void divide_rows(const Matrix& M, const Vector& divisors) {
  check(GrB_Vector_apply(divisors.get(), nullptr, nullptr, GrB_MINV_FP64, divisors.get(), nullptr));
  check(GrB_mxm(M.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, diagonal(divisors).get(),
                M.get(), nullptr));
}

// Each vertex gets a loop as heavy as its heaviest edge, so that a walk may stay.
Matrix first_walk(const Matrix& W) {
  const Vector loops = filled_vector(GrB_FP64, row_count(W), 1);
  check(GrB_Vector_assign(loops.get(), nullptr, GrB_SECOND_FP64, row_maxima(W).get(), GrB_ALL,
                          row_count(W), nullptr));

  Matrix M = diagonal(loops);
  check(GrB_Matrix_eWiseAdd_BinaryOp(M.get(), nullptr, nullptr, GrB_PLUS_FP64, M.get(), W.get(),
                                     nullptr));
  divide_rows(M, row_sums(M));
  return M;
}

// An entry stays if it has the share `prune` of its row, or half of what the largest has.
void inflate_and_prune(const Matrix& M, const ClusterOptions& options) {
  divide_rows(M, row_maxima(M));
  check(GrB_Matrix_apply_BinaryOp2nd_FP64(M.get(), nullptr, nullptr, GxB_POW_FP64, M.get(),
                                          options.inflation, nullptr));

  // Inflation would blow up the round-off between two equal chances, and let that pick the cluster.
  check(GrB_Matrix_apply(M.get(), nullptr, nullptr, GrB_IDENTITY_FP32, M.get(), nullptr));

  const Vector least = row_sums(M);
  check(GrB_Vector_apply_BinaryOp2nd_FP64(least.get(), nullptr, nullptr, GrB_TIMES_FP64,
                                          least.get(), options.prune, nullptr));
  check(GrB_Vector_apply_BinaryOp2nd_FP64(least.get(), nullptr, nullptr, GrB_MIN_FP64, least.get(),
                                          0.5, nullptr));

  divide_rows(M, least);
  check(GrB_Matrix_select_FP64(M.get(), nullptr, nullptr, GrB_VALUEGE_FP64, M.get(), 1, nullptr));
  divide_rows(M, row_sums(M));
}

Matrix next_walk(const Matrix& M, const ClusterOptions& options) {
  const GrB_Index n = row_count(M);
  const Vector terms = row_sums(ones(M, GrB_FP64));
  check(
      GrB_mxv(terms.get(), nullptr, nullptr, GxB_PLUS_SECOND_FP64, M.get(), terms.get(), nullptr));
  const std::vector<double> row_terms = entries_of<double>(terms).values;

  std::vector<Matrix> slabs;
  std::vector<GrB_Matrix> handles;
  for (GrB_Index first = 0, end = 0; first < n; first = end) {
    for (double sum = 0; end < n && sum < terms_in_slab; ++end) sum += row_terms[end];

    const Matrix& slab = slabs.emplace_back(new_matrix(GrB_FP64, end - first, n));
    const GrB_Index rows[] = {first, end - 1};
    check(GrB_Matrix_extract(slab.get(), nullptr, nullptr, M.get(), rows, GxB_RANGE, GrB_ALL, n,
                             nullptr));
    check(GrB_mxm(slab.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, slab.get(), M.get(),
                  nullptr));

    inflate_and_prune(slab, options);
    check(GrB_Matrix_wait(slab.get(), GrB_MATERIALIZE));
    handles.push_back(slab.get());
  }

  Matrix next = square_matrix(GrB_FP64, n);
  check(GxB_Matrix_concat(next.get(), handles.data(), handles.size(), 1, nullptr));
  return next;
}

// Leaves `M` with the changes.
GrB_Index count_unsettled_rows(const Matrix& M, const Matrix& next) {
  check(GrB_Matrix_eWiseAdd_BinaryOp(M.get(), nullptr, nullptr, GrB_MINUS_FP64, M.get(), next.get(),
                                     nullptr));
  check(GrB_Matrix_apply(M.get(), nullptr, nullptr, GrB_ABS_FP64, M.get(), nullptr));
  check(GrB_Matrix_select_FP64(M.get(), nullptr, nullptr, GrB_VALUEGT_FP64, M.get(), settled_change,
                               nullptr));
  return entry_count(row_sums(M));
}

// A vertex belongs with the first of those at which its walks end.
Vector clusters_of(const Matrix& M) {
  const GrB_Index n = row_count(M);
  const Vector ends = filled_vector(GrB_INT64, n, 0);
  check(GrB_mxv(ends.get(), nullptr, nullptr, GxB_MIN_SECONDI_INT64, M.get(), ends.get(), nullptr));

  const Entries<uint64_t> links = entries_of<uint64_t>(ends);
  const Matrix L = square_matrix(GrB_UINT64, n);
  check(GrB_Matrix_build_UINT64(L.get(), links.rows.data(), links.values.data(),
                                links.values.data(), n, nullptr));
  return components(L);
}

}  // namespace

Vector markov_clusters(const Matrix& W, const ClusterOptions& options, const Report& report) {
  if (row_count(W) == 0) return new_vector(GrB_INT64, 0);

  Matrix M = first_walk(W);
  for (int step = 0; step < most_steps; ++step) {
    Matrix next = next_walk(M, options);
    const GrB_Index unsettled = count_unsettled_rows(M, next);
    M = std::move(next);

    if (unsettled == 0) return clusters_of(M);
    report(1 - static_cast<double>(unsettled) / static_cast<double>(row_count(M)));
  }
  throw std::runtime_error("the clusters do not settle: try a higher --inflation");
}

}  // namespace tessera::algorithms

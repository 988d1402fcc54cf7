#include "cases.hpp"

#include <map>

namespace bench {
namespace {

// bench/driver/cost_models.py has the same.
constexpr GrB_Index dense_columns = 16;

constexpr int pagerank_steps = 20;
constexpr double damping = 0.85;

}  // namespace

DistributedCase::DistributedCase(Library library, const std::string& name, const Edges& edges)
    : library_(library),
      n_(edges.vertices),
      source_(source_of(edges)),
      own_(own_share(edges)),
      weights_(
          weights_of(own_, name == "bfs" || name == "parents" ? Weights::ones : Weights::whole)) {
  const std::map<std::string, void (DistributedCase::*)()> cases = {
      {"build", &DistributedCase::build},
      {"transpose", &DistributedCase::transpose},
      {"add", &DistributedCase::add},
      {"square", &DistributedCase::multiply},
      {"masked", &DistributedCase::multiply_under_mask},
      {"spmv", &DistributedCase::multiply_by_vector},
      {"spmm", &DistributedCase::multiply_by_dense},
      {"sddmm", &DistributedCase::sample},
      {"fusedmm", &DistributedCase::fuse},
      {"bfs", &DistributedCase::find_levels},
      {"parents", &DistributedCase::find_parents},
      {"pagerank", &DistributedCase::rank_pages}};
  work_ = cases.at(name);
  if (name == "build") return;

  build();
  std::swap(A_, result_);

  if (name == "spmm" || name == "sddmm" || name == "fusedmm") X_ = dense(GrB_ROWINDEX_INT64);
  if (name == "sddmm" || name == "fusedmm") Y_ = dense(GrB_COLINDEX_INT64);
  if (name == "spmv") {
    X_ = {library_, GrB_FP64, n_};
    CALL(library_, Vector_assign_FP64, X_, nullptr, nullptr, 1, GrB_ALL, n_, nullptr);
    CALL(library_, Vector_apply_IndexOp_INT64, X_, nullptr, nullptr, GrB_ROWINDEX_INT64, X_, 1,
         nullptr);
    X_.finish();
  }
}

void DistributedCase::run() {
  (this->*work_)();
  result_.finish();
}

Outcome DistributedCase::take_outcome() {
  Outcome outcome = result_.outcome();
  outcome.sum = sum_of_levels_.value_or(outcome.sum);
  result_ = {};
  return outcome;
}

Object DistributedCase::dense(GrB_IndexUnaryOp index) const {
  Object X(library_, GrB_FP64, n_, dense_columns);
  CALL(library_, Matrix_assign_FP64, X, nullptr, nullptr, 1, GrB_ALL, n_, GrB_ALL, dense_columns,
       nullptr);
  CALL(library_, Matrix_apply_IndexOp_INT64, X, nullptr, nullptr, index, X, 1, nullptr);
  X.finish();
  return X;
}

void DistributedCase::build() {
  result_ = square(GrB_FP64);
  CALL(library_, Matrix_build_FP64, result_, own_.rows.data(), own_.columns.data(), weights_.data(),
       own_.size(), GrB_PLUS_FP64);
}

void DistributedCase::transpose() {
  result_ = square(GrB_FP64);
  CALL(library_, transpose, result_, nullptr, nullptr, A_, nullptr);
}

void DistributedCase::add() {
  result_ = square(GrB_FP64);
  CALL(library_, Matrix_eWiseAdd_BinaryOp, result_, nullptr, nullptr, GrB_PLUS_FP64, A_, A_,
       GrB_DESC_T1);
}

void DistributedCase::multiply() {
  result_ = square(GrB_FP64);
  CALL(library_, mxm, result_, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A_, A_, nullptr);
}

void DistributedCase::multiply_under_mask() {
  result_ = square(GrB_FP64);
  CALL(library_, mxm, result_, A_, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A_, A_, GrB_DESC_S);
}

void DistributedCase::multiply_by_vector() {
  result_ = {library_, GrB_FP64, n_};
  CALL(library_, mxv, result_, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A_, X_, nullptr);
}

void DistributedCase::multiply_by_dense() {
  result_ = {library_, GrB_FP64, n_, dense_columns};
  CALL(library_, mxm, result_, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A_, X_, nullptr);
}

void DistributedCase::sample() {
  result_ = square(GrB_FP64);
  CALL(library_, mxm, result_, A_, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, X_, Y_, GrB_DESC_ST1);
}

// The core library finds the fusion in its queue.
void DistributedCase::fuse() {
  GrB_Semiring ring = GrB_PLUS_TIMES_SEMIRING_FP64;
  Object C(library_, GrB_FP64, n_, dense_columns);
  if (library_ == Library::plain) {
    sample();
    check(library_, GrB_mxm(C, nullptr, nullptr, ring, result_, Y_, nullptr));
  } else {
    check(library_, tessera_mpi_fusedmm(C, nullptr, nullptr, ring, A_, ring, X_, Y_, nullptr,
                                        nullptr, Y_, nullptr));
  }
  result_ = C;
}

void DistributedCase::find_levels() {
  result_ = {library_, GrB_INT32, n_};
  const Object frontier(library_, GrB_BOOL, n_);
  CALL(library_, Vector_setElement_BOOL, frontier, true, source_);

  GrB_Index size = 1;
  for (int32_t level = 0; size > 0; ++level) {
    CALL(library_, Vector_assign_INT32, result_, frontier, nullptr, level, GrB_ALL, n_, GrB_DESC_S);
    CALL(library_, vxm, frontier, result_, nullptr, GxB_ANY_PAIR_BOOL, frontier, A_, GrB_DESC_RSC);
    CALL(library_, Vector_nvals, &size, frontier);
  }
}

// Which parent is found is a matter of chance, so the check is on the sizes of the levels.
void DistributedCase::find_parents() {
  result_ = {library_, GrB_INT32, n_};
  const Object frontier(library_, GrB_INT32, n_);
  CALL(library_, Vector_setElement_UINT64, frontier, source_, source_);
  sum_of_levels_ = 0;

  GrB_Index size = 1;
  for (GrB_Index level = 0; size > 0; ++level) {
    *sum_of_levels_ += static_cast<double>(level * size);
    CALL(library_, Vector_assign, result_, frontier, nullptr, frontier, GrB_ALL, n_, GrB_DESC_S);
    CALL(library_, vxm, frontier, result_, nullptr, GxB_ANY_SECONDI_INT32, frontier, A_,
         GrB_DESC_RSC);
    CALL(library_, Vector_nvals, &size, frontier);
  }
}

void DistributedCase::rank_pages() {
  result_ = {library_, GrB_FP64, n_};
  const Object weights(library_, GrB_FP64, n_);
  const Object shares(library_, GrB_FP64, n_);
  const double uniform = 1 / static_cast<double>(n_);

  CALL(library_, Matrix_reduce_Monoid, weights, nullptr, nullptr, GrB_PLUS_MONOID_FP64, A_,
       nullptr);
  CALL(library_, Vector_apply_BinaryOp2nd_FP64, weights, nullptr, nullptr, GrB_DIV_FP64, weights,
       damping, nullptr);
  CALL(library_, Vector_assign_FP64, result_, nullptr, nullptr, uniform, GrB_ALL, n_, nullptr);

  for (int step = 0; step < pagerank_steps; ++step) {
    CALL(library_, Vector_eWiseMult_BinaryOp, shares, nullptr, nullptr, GrB_DIV_FP64, result_,
         weights, nullptr);
    CALL(library_, Vector_assign_FP64, result_, nullptr, nullptr, (1 - damping) * uniform, GrB_ALL,
         n_, nullptr);
    CALL(library_, vxm, result_, nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, shares, A_,
         nullptr);
  }
}

}  // namespace bench

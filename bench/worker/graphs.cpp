// The graphs group: algorithms as a user writes them, in plain GrB_ calls and with no transpose.

#include <utility>

#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {
namespace {

class GraphCase : public Case {
 public:
  // The source has an edge, and is likely to be in the largest component.
  GraphCase(Matrix A, const Edges& edges)
      : A_(std::move(A)), n_(edges.vertices), source_(edges.rows.at(edges.size() / 2)) {}

  void free_result() override { result_.reset(); }
  Checksum checksum() const override { return checksum_of(result_); }

 protected:
  void finish(Vector result) {
    BENCH_CALL(GrB_Vector_wait, result.get(), GrB_MATERIALIZE);
    result_ = std::move(result);
  }

  Matrix A_;
  GrB_Index n_;
  GrB_Index source_;

  const GrB_Index* all_ = BENCH_SYMBOL(GrB_ALL);
  GrB_Type bool_ = BENCH_SYMBOL(GrB_BOOL);
  GrB_Type real_ = BENCH_SYMBOL(GrB_FP64);

 private:
  Vector result_;
};

class Levels : public GraphCase {
 public:
  using GraphCase::GraphCase;

  void run() override {
    Vector levels = empty_vector(integer_, n_);
    const Vector frontier = empty_vector(bool_, n_);
    GrB_Vector v = levels.get();
    GrB_Vector q = frontier.get();
    BENCH_CALL(GrB_Vector_setElement_BOOL, q, true, source_);

    for (int32_t level = 1; entries_of(frontier) > 0; ++level) {
      BENCH_CALL(GrB_Vector_assign_INT32, v, q, nullptr, level, all_, n_, nullptr);
      BENCH_CALL(GrB_vxm, q, v, nullptr, or_and_, q, A_.get(), only_unvisited_);
    }
    finish(std::move(levels));
  }

 private:
  GrB_Type integer_ = BENCH_SYMBOL(GrB_INT32);
  GrB_Semiring or_and_ = BENCH_SYMBOL(GrB_LOR_LAND_SEMIRING_BOOL);
  GrB_Descriptor only_unvisited_ = BENCH_SYMBOL(GrB_DESC_RC);
};

class PageRank : public GraphCase {
 public:
  using GraphCase::GraphCase;

  void run() override {
    Vector ranks = empty_vector(real_, n_);
    const Vector weights = empty_vector(real_, n_);
    const Vector shares = empty_vector(real_, n_);
    GrB_Vector r = ranks.get();
    GrB_Vector d = weights.get();
    GrB_Vector t = shares.get();
    const double uniform = 1 / static_cast<double>(n_);

    BENCH_CALL(GrB_Matrix_reduce_Monoid, d, nullptr, nullptr, sum_, A_.get(), nullptr);
    BENCH_CALL(GrB_Vector_apply_BinaryOp2nd_FP64, d, nullptr, nullptr, divide_, d, damping,
               nullptr);
    BENCH_CALL(GrB_Vector_assign_FP64, r, nullptr, nullptr, uniform, all_, n_, nullptr);

    for (int step = 0; step < steps; ++step) {
      BENCH_CALL(GrB_Vector_eWiseMult_BinaryOp, t, nullptr, nullptr, divide_, r, d, nullptr);
      BENCH_CALL(GrB_Vector_assign_FP64, r, nullptr, nullptr, (1 - damping) * uniform, all_, n_,
                 nullptr);
      BENCH_CALL(GrB_vxm, r, nullptr, plus_, plus_times_, t, A_.get(), nullptr);
    }
    finish(std::move(ranks));
  }

 private:
  static constexpr double damping = 0.85;
  static constexpr int steps = 20;

  GrB_Monoid sum_ = BENCH_SYMBOL(GrB_PLUS_MONOID_FP64);
  GrB_BinaryOp plus_ = BENCH_SYMBOL(GrB_PLUS_FP64);
  GrB_BinaryOp divide_ = BENCH_SYMBOL(GrB_DIV_FP64);
  GrB_Semiring plus_times_ = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64);
};

// Bellman-Ford, from only the vertices whose distance fell in the last round.
class Distances : public GraphCase {
 public:
  using GraphCase::GraphCase;

  void run() override {
    Vector distances = empty_vector(real_, n_);
    const Vector frontier = empty_vector(real_, n_);
    const Vector offers = empty_vector(real_, n_);
    const Vector no_better = empty_vector(bool_, n_);
    GrB_Vector d = distances.get();
    GrB_Vector f = frontier.get();
    GrB_Vector t = offers.get();
    BENCH_CALL(GrB_Vector_setElement_FP64, f, 0, source_);

    while (entries_of(frontier) > 0) {
      BENCH_CALL(GrB_Vector_assign, d, nullptr, min_, f, all_, n_, nullptr);
      BENCH_CALL(GrB_vxm, t, nullptr, nullptr, min_plus_, f, A_.get(), nullptr);
      BENCH_CALL(GrB_Vector_eWiseMult_BinaryOp, no_better.get(), nullptr, nullptr, at_least_, t, d,
                 nullptr);
      BENCH_CALL(GrB_Vector_assign, f, no_better.get(), nullptr, t, all_, n_, only_others_);
    }
    finish(std::move(distances));
  }

 private:
  GrB_BinaryOp min_ = BENCH_SYMBOL(GrB_MIN_FP64);
  GrB_BinaryOp at_least_ = BENCH_SYMBOL(GrB_GE_FP64);
  GrB_Semiring min_plus_ = BENCH_SYMBOL(GrB_MIN_PLUS_SEMIRING_FP64);
  GrB_Descriptor only_others_ = BENCH_SYMBOL(GrB_DESC_RC);
};

}  // namespace

std::unique_ptr<Case> make_graph_case(std::string_view name, const Edges& edges) {
  if (name == "bfs") return std::make_unique<Levels>(pattern_matrix(edges), edges);
  if (name == "pagerank") return std::make_unique<PageRank>(weighted_matrix(edges), edges);
  if (name == "distances") return std::make_unique<Distances>(weighted_matrix(edges), edges);
  return nullptr;
}

}  // namespace bench

// The rest group: the operations that move entries, rather than multiply them.

#include <numeric>
#include <utility>

#include "case.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"

namespace bench {
namespace {

std::vector<GrB_Index> permutation(size_t size) {
  std::vector<GrB_Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  for (size_t k = size; k > 1; --k) std::swap(order[k - 1], order[mix(k) % k]);
  return order;
}

class Build : public MatrixCase {
 public:
  explicit Build(const Edges& edges) : MatrixCase(BENCH_SYMBOL(GrB_FP64), edges.vertices) {
    for (const GrB_Index k : permutation(edges.size()))
      tuples_.add(edges.rows[k], edges.columns[k]);
    weights_ = weights_of(tuples_, Weights::whole);
  }

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_Matrix_build_FP64, C, tuples_.rows.data(), tuples_.columns.data(),
               weights_.data(), tuples_.size(), plus_);
  }

  Edges tuples_;
  std::vector<double> weights_;
  GrB_BinaryOp plus_ = BENCH_SYMBOL(GrB_PLUS_FP64);
};

class OnGraph : public MatrixCase {
 public:
  explicit OnGraph(const Edges& edges)
      : MatrixCase(BENCH_SYMBOL(GrB_FP64), edges.vertices), A_(weighted_matrix(edges)) {}

 protected:
  Matrix A_;
};

class Transpose : public OnGraph {
 public:
  using OnGraph::OnGraph;

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_transpose, C, nullptr, nullptr, A_.get(), nullptr);
  }
};

// The other operand has about half of the graph's entries moved to another column.
class Add : public OnGraph {
 public:
  explicit Add(Edges edges) : OnGraph(edges) {
    for (size_t k = 0; k < edges.size(); ++k) {
      if (mix(k) % 2 == 1) edges.columns[k] = (edges.columns[k] + 7) % edges.vertices;
    }
    B_ = weighted_matrix(edges);
  }

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_Matrix_eWiseAdd_BinaryOp, C, nullptr, nullptr, plus_, A_.get(), B_.get(),
               nullptr);
  }

  Matrix B_;
  GrB_BinaryOp plus_ = BENCH_SYMBOL(GrB_PLUS_FP64);
};

// Half of the weights pass.
class Select : public OnGraph {
 public:
  using OnGraph::OnGraph;

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_Matrix_select_FP64, C, nullptr, nullptr, above_, A_.get(), 4.0, nullptr);
  }

  GrB_IndexUnaryOp above_ = BENCH_SYMBOL(GrB_VALUEGT_FP64);
};

class Extract : public OnGraph {
 public:
  explicit Extract(const Edges& edges) : OnGraph(edges), order_(permutation(edges.vertices)) {}

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_Matrix_extract, C, nullptr, nullptr, A_.get(), order_.data(), order_.size(),
               order_.data(), order_.size(), nullptr);
  }

  std::vector<GrB_Index> order_;
};

}  // namespace

std::unique_ptr<Case> make_rest_case(std::string_view name, const Edges& edges) {
  if (name == "build") return std::make_unique<Build>(edges);
  if (name == "transpose") return std::make_unique<Transpose>(edges);
  if (name == "add") return std::make_unique<Add>(edges);
  if (name == "select") return std::make_unique<Select>(edges);
  if (name == "extract") return std::make_unique<Extract>(edges);
  return nullptr;
}

}  // namespace bench

// The spmv and single groups: products with a full vector, of which one entry changes each time.

#include <stdexcept>
#include <utility>

#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "mkl.hpp"
#include "vector.hpp"

namespace bench {
namespace {

std::vector<double> first_vector(uint64_t size) {
  std::vector<double> x(size);
  for (uint64_t k = 0; k < size; ++k) x[k] = 1 + static_cast<double>(mix(k)) * 0x1p-64;
  return x;
}

// Every run ends on the same x.
struct Changes {
  uint64_t index;
  int products;

  double value(int product) const { return 2.0 + product; }
};

// y = A x, or y = x A
class Products : public Case {
 public:
  Products(const Edges& edges, Weights weights, Changes changes, bool from_left)
      : A_(weighted_matrix(edges, weights)),
        x_(full_vector(first_vector(edges.vertices))),
        y_(empty_vector(BENCH_SYMBOL(GrB_FP64), edges.vertices)),
        changes_(changes),
        from_left_(from_left) {}

  void run() override {
    for (int product = 0; product < changes_.products; ++product) {
      BENCH_CALL(GrB_Vector_setElement_FP64, x_.get(), changes_.value(product), changes_.index);
      if (from_left_) {
        BENCH_CALL(GrB_vxm, y_.get(), nullptr, nullptr, semiring_, x_.get(), A_.get(), nullptr);
      } else {
        BENCH_CALL(GrB_mxv, y_.get(), nullptr, nullptr, semiring_, A_.get(), x_.get(), nullptr);
      }
      BENCH_CALL(GrB_Vector_wait, y_.get(), GrB_MATERIALIZE);
    }
  }

  void free_result() override { BENCH_CALL(GrB_Vector_clear, y_.get()); }
  Checksum checksum() const override { return checksum_of(y_); }

 private:
  Matrix A_;
  Vector x_;
  Vector y_;
  Changes changes_;
  bool from_left_;
  GrB_Semiring semiring_ = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64);
};

// The same with MKL's inspector-executor. The first run has the inspection.
class MklProducts : public Case {
 public:
  MklProducts(const Edges& edges, Weights weights, Changes changes)
      : A_(edges, weights),
        x_(first_vector(edges.vertices)),
        y_(edges.vertices),
        changes_(changes) {}

  void run() override {
    if (!std::exchange(is_inspected_, true)) {
      mkl::call("mkl_sparse_set_mv_hint", A_.handle(), mkl::not_transposed, mkl::Description{},
                mkl::expected_products);
      mkl::call("mkl_sparse_optimize", A_.handle());
    }

    for (int product = 0; product < changes_.products; ++product) {
      x_[changes_.index] = changes_.value(product);
      if (multiply_(mkl::not_transposed, 1, A_.handle(), {}, x_.data(), 0, y_.data()) != 0)
        throw std::runtime_error("mkl_sparse_d_mv failed");
    }
  }

  void free_result() override {}
  Checksum checksum() const override { return checksum_of(y_); }

 private:
  using Multiply = int (*)(int, double, void*, mkl::Description, const double*, double, double*);
  Multiply multiply_ = reinterpret_cast<Multiply>(find_symbol("mkl_sparse_d_mv"));

  mkl::Matrix<double> A_;
  std::vector<double> x_;
  std::vector<double> y_;
  Changes changes_;
  bool is_inspected_ = false;
};

}  // namespace

std::unique_ptr<Case> make_spmv_case(std::string_view name, const Edges& edges, int products) {
  const Changes changes{edges.columns.at(edges.size() / 2), products};
  if (name == "vxm") return std::make_unique<Products>(edges, Weights::wide, changes, true);
  if (name != "whole" && name != "wide" && name != "ones") return nullptr;

  const Weights weights = name == "whole"  ? Weights::whole
                          : name == "wide" ? Weights::wide
                                           : Weights::ones;
  if (is_mkl()) return std::make_unique<MklProducts>(edges, weights, changes);
  return std::make_unique<Products>(edges, weights, changes, false);
}

}  // namespace bench

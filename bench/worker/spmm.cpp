// Products with dense matrices. A case is named for its kind and their width, as in fp32x64:
//
//   fp32, fp64   C = A X
//   sddmm        S<A> = W X', in FP32
//   fused        the same, then S = max(S, 0) and C = S X
//
// The values are small whole numbers, so that every library's sums are exact.

#include <charconv>
#include <cstdlib>
#include <utility>

#include "case.hpp"
#include "dense.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "mkl.hpp"

namespace bench {
namespace {

enum class Kind { spmm, sddmm, fused };

class DenseProducts : public Case {
 public:
  DenseProducts(const Edges& edges, Kind kind, bool is_single, uint64_t width)
      : kind_(kind),
        flops_(2.0 * static_cast<double>(edges.size() * width) * (kind == Kind::fused ? 2 : 1)),
        semiring_(is_single ? BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP32)
                            : BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64)) {
    GrB_Type type = is_single ? BENCH_SYMBOL(GrB_FP32) : BENCH_SYMBOL(GrB_FP64);
    const uint64_t n = edges.vertices;

    A_ = cast(weighted_matrix(edges), type, n, n);
    X_ = full_matrix(type, n, width, item_of_x);
    if (kind != Kind::spmm) W_ = full_matrix(type, n, width, item_of_w);
    S_ = new_matrix(type, n, n);
    C_ = new_matrix(type, n, width);
  }

  void run() override {
    if (kind_ != Kind::spmm)
      BENCH_CALL(GrB_mxm, S_.get(), A_.get(), nullptr, semiring_, W_.get(), X_.get(), sampled_);
    if (kind_ == Kind::fused)
      BENCH_CALL(GrB_Matrix_apply_BinaryOp2nd_FP32, S_.get(), nullptr, nullptr, max_, S_.get(), 0,
                 nullptr);
    if (kind_ != Kind::sddmm) {
      const Matrix& left = kind_ == Kind::fused ? S_ : A_;
      BENCH_CALL(GrB_mxm, C_.get(), nullptr, nullptr, semiring_, left.get(), X_.get(), nullptr);
    }
    BENCH_CALL(GrB_Matrix_wait, result().get(), GrB_MATERIALIZE);
  }

  void free_result() override {
    BENCH_CALL(GrB_Matrix_clear, S_.get());
    BENCH_CALL(GrB_Matrix_clear, C_.get());
  }

  Checksum checksum() const override { return {checksum_of(result())}; }
  double flops() const override { return flops_; }

 private:
  const Matrix& result() const { return kind_ == Kind::sddmm ? S_ : C_; }

  Kind kind_;
  double flops_;
  GrB_Semiring semiring_;
  GrB_Descriptor sampled_ = BENCH_SYMBOL(GrB_DESC_RST1);
  GrB_BinaryOp max_ = BENCH_SYMBOL(GrB_MAX_FP32);

  Matrix A_;
  Matrix X_;
  Matrix W_;
  Matrix S_;
  Matrix C_;
};

// C = A X with MKL's inspector-executor. It writes to an array that is already in memory.
template <class T>
class MklDenseProducts : public Case {
 public:
  MklDenseProducts(const Edges& edges, uint64_t width)
      : A_(edges, Weights::whole),
        width_(static_cast<int>(width)),
        places_(edges.vertices * width),
        X_(aligned_array()),
        C_(aligned_array()) {
    for (uint64_t k = 0; k < places_; ++k) {
      X_[k] = static_cast<T>(item_of_x(k));
      C_[k] = 0;
    }
  }

  void run() override {
    if (!std::exchange(is_inspected_, true)) {
      mkl::call("mkl_sparse_set_mm_hint", A_.handle(), mkl::not_transposed, mkl::Description{},
                by_row, width_, mkl::expected_products);
      mkl::call("mkl_sparse_optimize", A_.handle());
    }
    if (multiply_(mkl::not_transposed, 1, A_.handle(), {}, by_row, X_.get(), width_, width_, 0,
                  C_.get(), width_) != 0)
      throw std::runtime_error("MKL's product failed");
  }

  void free_result() override {}

  // Only a row without entries has zeros.
  Checksum checksum() const override {
    Checksum sum;
    for (uint64_t k = 0; k < places_; ++k) {
      if (C_[k] != 0) sum.exact += hash_entry(k / width_, k % width_, C_[k]);
    }
    return sum;
  }

 private:
  static constexpr int by_row = 101;
  using Array = std::unique_ptr<T[], void (*)(void*)>;

  Array aligned_array() const {
    void* items = std::aligned_alloc(64, (places_ * sizeof(T) + 63) / 64 * 64);
    if (items == nullptr) throw std::bad_alloc();
    return {static_cast<T*>(items), std::free};
  }

  using Multiply = int (*)(int, T, void*, mkl::Description, int, const T*, int, int, T, T*, int);
  Multiply multiply_ = reinterpret_cast<Multiply>(
      find_symbol(sizeof(T) == 4 ? "mkl_sparse_s_mm" : "mkl_sparse_d_mm"));

  mkl::Matrix<T> A_;
  int width_;
  uint64_t places_;
  Array X_;
  Array C_;
  bool is_inspected_ = false;
};

}  // namespace

std::unique_ptr<Case> make_spmm_case(std::string_view name, const Edges& edges) {
  const std::string_view kind = name.substr(0, name.find('x'));
  uint64_t width = 0;
  if (kind != name)
    std::from_chars(name.data() + kind.size() + 1, name.data() + name.size(), width);
  if (width == 0) return nullptr;

  if (kind == "sddmm") return std::make_unique<DenseProducts>(edges, Kind::sddmm, true, width);
  if (kind == "fused") return std::make_unique<DenseProducts>(edges, Kind::fused, true, width);
  if (kind != "fp32" && kind != "fp64") return nullptr;

  if (!is_mkl()) return std::make_unique<DenseProducts>(edges, Kind::spmm, kind == "fp32", width);
  if (kind == "fp32") return std::make_unique<MklDenseProducts<float>>(edges, width);
  return std::make_unique<MklDenseProducts<double>>(edges, width);
}

}  // namespace bench

// The spgemm group: the square of a matrix, without a mask.

#include <utility>

#include "case.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "mkl.hpp"

namespace bench {
namespace {

Matrix cast_to(GrB_Type type, const Matrix& A, GrB_Index vertices) {
  Matrix C = empty_matrix(type, vertices);
  BENCH_CALL(GrB_Matrix_apply, C.get(), nullptr, nullptr, BENCH_SYMBOL(GrB_IDENTITY_FP64), A.get(),
             nullptr);
  BENCH_CALL(GrB_Matrix_wait, C.get(), GrB_MATERIALIZE);
  return C;
}

// C = A B, or A A if there is no B.
class Product : public MatrixCase {
 public:
  Product(Matrix A, Matrix B, GrB_Index vertices, GrB_Semiring semiring, GrB_Type type)
      : MatrixCase(type, vertices), A_(std::move(A)), B_(std::move(B)), semiring_(semiring) {}

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_mxm, C, nullptr, nullptr, semiring_, A_.get(), (B_ ? B_ : A_).get(), nullptr);
  }

  Matrix A_;
  Matrix B_;
  GrB_Semiring semiring_;
};

// MKL leaves each row's columns in no order, and a materialised result has them sorted.
class MklSquare : public Case {
 public:
  explicit MklSquare(const Edges& edges) : A_(edges, Weights::whole) {}

  void run() override {
    mkl::call("mkl_sparse_spmm", mkl::not_transposed, A_.handle(), A_.handle(), &C_);
    mkl::call("mkl_sparse_order", C_);
  }

  void free_result() override {
    if (C_ != nullptr) mkl::call("mkl_sparse_destroy", std::exchange(C_, nullptr));
  }

  Checksum checksum() const override {
    int base = 0;
    int nrows = 0;
    int ncols = 0;
    int* begins = nullptr;
    int* ends = nullptr;
    int* columns = nullptr;
    double* values = nullptr;
    mkl::call("mkl_sparse_d_export_csr", C_, &base, &nrows, &ncols, &begins, &ends, &columns,
              &values);

    Checksum sum;
    for (int i = 0; i < nrows; ++i) {
      for (int p = begins[i]; p < ends[i]; ++p) sum.exact += hash_entry(i, columns[p], values[p]);
    }
    return sum;
  }

 private:
  mkl::Matrix<double> A_;
  void* C_ = nullptr;
};

}  // namespace

std::unique_ptr<Case> make_spgemm_case(std::string_view name, const Edges& edges) {
  if (is_mkl()) return name == "square" ? std::make_unique<MklSquare>(edges) : nullptr;

  const GrB_Index n = edges.vertices;
  Matrix A = weighted_matrix(edges);

  if (name == "square") {
    return std::make_unique<Product>(std::move(A), nullptr, n,
                                     BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64),
                                     BENCH_SYMBOL(GrB_FP64));
  }

  if (name == "general") {
    return std::make_unique<Product>(cast_to(BENCH_SYMBOL(GrB_INT16), A, n),
                                     cast_to(BENCH_SYMBOL(GrB_FP32), A, n), n,
                                     BENCH_SYMBOL(GxB_MAX_MINUS_INT32), BENCH_SYMBOL(GrB_INT32));
  }
  return nullptr;
}

}  // namespace bench

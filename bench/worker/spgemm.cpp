// The spgemm group: the square of a matrix, without a mask.

#include <utility>

#include "case.hpp"
#include "library.hpp"
#include "matrix.hpp"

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

}  // namespace

std::unique_ptr<Case> make_spgemm_case(std::string_view name, const Edges& edges) {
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

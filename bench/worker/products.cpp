// A product of one of the shapes in product_shapes.cpp, and what reads it, as in layer+rows:
//
//   (nothing)       it is stored                     added           it is accumulated into a copy
//   of itself total           a reduce to a scalar             rows, columns   a reduce to a vector
//   relu, rare      a select of the values above 0, or of those below -40
//   lower, trace    a select of the lower triangle, or of the diagonal
//   abs             an apply

#include <algorithm>

#include "dense.hpp"
#include "library.hpp"
#include "product_shapes.hpp"
#include "vector.hpp"

namespace bench {
namespace {

enum class Reader { none, added, total, rows, columns, relu, rare, lower, trace, abs };
constexpr std::string_view reader_names[] = {"",     "added", "total", "rows",  "columns",
                                             "relu", "rare",  "lower", "trace", "abs"};

class ProductAndReader : public Case {
 public:
  ProductAndReader(ProductShape shape, Reader reader) : shape_(std::move(shape)), reader_(reader) {
    if (reader == Reader::added) {
      C_ = multiplied();
      BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
    }
  }

  void run() override {
    if (reader_ == Reader::added) {
      multiply(C_, max_);
    } else {
      C_ = multiplied();
      read();
    }

    if (C_) BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
    if (sums_) BENCH_CALL(GrB_Vector_wait, sums_.get(), GrB_MATERIALIZE);
  }

  void free_result() override {
    if (reader_ != Reader::added) C_.reset();
    sums_.reset();
  }

  Checksum checksum() const override {
    if (sums_) return checksum_of(sums_);
    return {C_ ? checksum_of(C_) : hash_entry(0, 0, total_)};
  }

 private:
  void multiply(const Matrix& C, GrB_BinaryOp accum) const {
    BENCH_CALL(GrB_mxm, C.get(), shape_.mask.get(), accum, shape_.semiring, shape_.left.get(),
               shape_.right.get(), shape_.descriptor);
  }

  Matrix multiplied() const {
    Matrix C = new_matrix(shape_.type, shape_.nrows, shape_.ncols);
    multiply(C, nullptr);
    return C;
  }

  void read() {
    GrB_Matrix C = C_.get();
    switch (reader_) {
      case Reader::total:
        BENCH_CALL(GrB_Matrix_reduce_FP64, &total_, nullptr, plus_, C, nullptr);
        return C_.reset();
      case Reader::rows: return sum_lines(shape_.nrows, nullptr);
      case Reader::columns: return sum_lines(shape_.ncols, transposed_);
      case Reader::relu: return select(above_, 0);
      case Reader::rare: return select(below_, -40);
      case Reader::lower: return select(lower_, 0);
      case Reader::trace: return select(diagonal_, 0);
      case Reader::abs: BENCH_CALL(GrB_Matrix_apply, C, nullptr, nullptr, abs_, C, nullptr); return;
      default: return;
    }
  }

  void sum_lines(GrB_Index lines, GrB_Descriptor descriptor) {
    sums_ = empty_vector(shape_.type, lines);
    BENCH_CALL(GrB_Matrix_reduce_Monoid, sums_.get(), nullptr, nullptr, plus_, C_.get(),
               descriptor);
    C_.reset();
  }

  void select(GrB_IndexUnaryOp test, int64_t scalar) {
    BENCH_CALL(GrB_Matrix_select_INT64, C_.get(), nullptr, nullptr, test, C_.get(), scalar,
               nullptr);
  }

  ProductShape shape_;
  Reader reader_;
  Matrix C_;
  Vector sums_;
  double total_ = 0;

  bool is_single_ = shape_.type == BENCH_SYMBOL(GrB_FP32);
  GrB_Monoid plus_ =
      is_single_ ? BENCH_SYMBOL(GrB_PLUS_MONOID_FP32) : BENCH_SYMBOL(GrB_PLUS_MONOID_FP64);
  GrB_BinaryOp max_ = is_single_ ? BENCH_SYMBOL(GrB_MAX_FP32) : BENCH_SYMBOL(GrB_MAX_FP64);
  GrB_UnaryOp abs_ = is_single_ ? BENCH_SYMBOL(GrB_ABS_FP32) : BENCH_SYMBOL(GrB_ABS_FP64);
  GrB_IndexUnaryOp above_ =
      is_single_ ? BENCH_SYMBOL(GrB_VALUEGT_FP32) : BENCH_SYMBOL(GrB_VALUEGT_FP64);
  GrB_IndexUnaryOp below_ =
      is_single_ ? BENCH_SYMBOL(GrB_VALUELT_FP32) : BENCH_SYMBOL(GrB_VALUELT_FP64);
  GrB_IndexUnaryOp lower_ = BENCH_SYMBOL(GrB_TRIL);
  GrB_IndexUnaryOp diagonal_ = BENCH_SYMBOL(GrB_DIAG);
  GrB_Descriptor transposed_ = BENCH_SYMBOL(GrB_DESC_T0);
};

}  // namespace

std::unique_ptr<Case> make_product_case(std::string_view name, const Edges& edges) {
  const size_t plus = std::min(name.find('+'), name.size());
  const auto* reader =
      std::ranges::find(reader_names, name.substr(std::min(plus + 1, name.size())));
  std::optional<ProductShape> shape = product_shape(name.substr(0, plus), edges);

  if (!shape || reader == std::end(reader_names)) return nullptr;
  return std::make_unique<ProductAndReader>(*std::move(shape),
                                            static_cast<Reader>(reader - reader_names));
}

}  // namespace bench

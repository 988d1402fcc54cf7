// The masked group: products that are wanted only where the graph has an edge.

#include <utility>

#include "case.hpp"
#include "library.hpp"
#include "matrix.hpp"

namespace bench {
namespace {

// C<A> = A A
class MaskedSquare : public MatrixCase {
 public:
  MaskedSquare(Matrix A, GrB_Index vertices, GrB_Semiring semiring, GrB_Type result_type)
      : MatrixCase(result_type, vertices), A_(std::move(A)), semiring_(semiring) {}

 private:
  void compute(GrB_Matrix C) override {
    BENCH_CALL(GrB_mxm, C, A_.get(), nullptr, semiring_, A_.get(), A_.get(), descriptor_);
  }

  Matrix A_;
  GrB_Semiring semiring_;
  GrB_Descriptor descriptor_ = BENCH_SYMBOL(GrB_DESC_S);
};

// The sum of C<L> = L L'
class Triangles : public Case {
 public:
  Triangles(Matrix L, GrB_Index vertices) : L_(std::move(L)), vertices_(vertices) {}

  void run() override {
    C_ = empty_matrix(result_type_, vertices_);
    BENCH_CALL(GrB_mxm, C_.get(), L_.get(), nullptr, semiring_, L_.get(), L_.get(), descriptor_);
    BENCH_CALL(GrB_Matrix_reduce_INT64, &count_, nullptr, plus_, C_.get(), nullptr);
  }

  void free_result() override { C_.reset(); }
  Checksum checksum() const override { return {static_cast<uint64_t>(count_)}; }

 private:
  Matrix L_;
  Matrix C_;
  GrB_Index vertices_;
  int64_t count_ = 0;
  GrB_Semiring semiring_ = BENCH_SYMBOL(GxB_PLUS_PAIR_INT64);
  GrB_Monoid plus_ = BENCH_SYMBOL(GrB_PLUS_MONOID_INT64);
  GrB_Type result_type_ = BENCH_SYMBOL(GrB_INT64);
  GrB_Descriptor descriptor_ = BENCH_SYMBOL(GrB_DESC_ST1);
};

}  // namespace

std::unique_ptr<Case> make_masked_case(std::string_view name, Edges edges) {
  if (name == "product") {
    return std::make_unique<MaskedSquare>(weighted_matrix(edges), edges.vertices,
                                          BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64),
                                          BENCH_SYMBOL(GrB_FP64));
  }
  if (name == "support") {
    return std::make_unique<MaskedSquare>(pattern_matrix(edges), edges.vertices,
                                          BENCH_SYMBOL(GxB_PLUS_PAIR_INT64),
                                          BENCH_SYMBOL(GrB_INT64));
  }
  if (name == "triangles") {
    edges.keep_if([](uint64_t i, uint64_t j) { return j < i; });
    return std::make_unique<Triangles>(pattern_matrix(edges), edges.vertices);
  }
  return nullptr;
}

}  // namespace bench

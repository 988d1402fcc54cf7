// The latency group: small steps on a large graph, as a graph database takes them.

#include "case.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {
namespace {

class SmallSteps : public Case {
 public:
  explicit SmallSteps(const Edges& edges) : A_(weighted_matrix(edges)), n_(edges.vertices) {}

  void free_result() override { found_ = 0; }

  // The entries that all steps found, and the values of the last one's.
  Checksum checksum() const override {
    Checksum sum = checksum_of(row_);
    sum.exact += found_;
    return sum;
  }

 protected:
  void finish_step() {
    BENCH_CALL(GrB_Vector_wait, row_.get(), GrB_MATERIALIZE);
    found_ += entries_of(row_);
  }

  Matrix A_;
  GrB_Index n_;
  Vector row_ = empty_vector(BENCH_SYMBOL(GrB_FP64), n_);

 private:
  uint64_t found_ = 0;
};

// Rounds of setting an element of a copy, and extracting its row.
class WritesAndReads : public SmallSteps {
 public:
  using SmallSteps::SmallSteps;

  void run() override {
    GrB_Matrix copy = nullptr;
    BENCH_CALL(GrB_Matrix_dup, &copy, A_.get());
    const Matrix owner(copy);

    for (uint64_t round = 0; round < 200; ++round) {
      const GrB_Index i = mix(2 * round) % n_;
      BENCH_CALL(GrB_Matrix_setElement_FP64, copy, 9.0, i, mix(2 * round + 1) % n_);
      BENCH_CALL(GrB_Col_extract, row_.get(), nullptr, nullptr, copy, all_, n_, i, by_row_);
      finish_step();
    }
  }

 private:
  const GrB_Index* all_ = BENCH_SYMBOL(GrB_ALL);
  GrB_Descriptor by_row_ = BENCH_SYMBOL(GrB_DESC_T0);
};

// Products with a vector of one entry. Making that vector is part of each.
class Hops : public SmallSteps {
 public:
  using SmallSteps::SmallSteps;

  void run() override {
    for (uint64_t hop = 0; hop < 20000; ++hop) {
      BENCH_CALL(GrB_Vector_clear, start_.get());
      BENCH_CALL(GrB_Vector_setElement_FP64, start_.get(), 2.0, mix(hop) % n_);
      BENCH_CALL(GrB_vxm, row_.get(), nullptr, nullptr, semiring_, start_.get(), A_.get(), nullptr);
      finish_step();
    }
  }

 private:
  Vector start_ = empty_vector(BENCH_SYMBOL(GrB_FP64), n_);
  GrB_Semiring semiring_ = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64);
};

}  // namespace

std::unique_ptr<Case> make_latency_case(std::string_view name, const Edges& edges) {
  if (name == "writes") return std::make_unique<WritesAndReads>(edges);
  if (name == "hops") return std::make_unique<Hops>(edges);
  return nullptr;
}

}  // namespace bench

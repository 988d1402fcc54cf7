// The small group: loops of calls on 40 entries, and two threads that read one matrix.

#include <bit>
#include <functional>

#include "case.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "readers.hpp"
#include "vector.hpp"

namespace bench {
namespace {

constexpr GrB_Index entries = 40;
constexpr GrB_Index long_vector = 10'000;

// Half of the entries are at the same places whatever the salt.
Vector small_vector(GrB_Index size, uint64_t salt) {
  Vector v = empty_vector(BENCH_SYMBOL(GrB_FP64), size);
  const GrB_Index step = size / entries;
  for (GrB_Index k = 0; k < entries; ++k) {
    const GrB_Index i = k * step + hash_position(k, 0, k % 2 == 0 ? salt : 0) % step;
    BENCH_CALL(GrB_Vector_setElement_FP64, v.get(), 1.0 + hash_position(k, 1, salt) % 8, i);
  }
  BENCH_CALL(GrB_Vector_wait, v.get(), GrB_MATERIALIZE);
  return v;
}

// A step of an iteration, again and again.
class Loop : public Case {
 public:
  explicit Loop(GrB_Index size)
      : size_(size),
        u_(small_vector(size, 1)),
        v_(small_vector(size, 2)),
        w_(small_vector(size, 3)) {}

  bool choose(std::string_view name);

  void run() override {
    for (int round = 0; round < 20'000; ++round) {
      step_();
      BENCH_CALL(GrB_Vector_wait, w_.get(), GrB_MATERIALIZE);
    }
  }

  void free_result() override {
    w_ = small_vector(size_, 3);
    total_ = 0;
  }

  Checksum checksum() const override {
    Checksum sum = checksum_of(w_);
    sum.exact += std::bit_cast<uint64_t>(total_);
    return sum;
  }

 private:
  GrB_Index size_;
  Vector u_;
  Vector v_;
  Vector w_;
  double total_ = 0;
  std::function<void()> step_;
};

bool Loop::choose(std::string_view name) {
  GrB_Vector u = u_.get();
  GrB_Vector v = v_.get();
  GrB_BinaryOp plus = BENCH_SYMBOL(GrB_PLUS_FP64);
  GrB_BinaryOp times = BENCH_SYMBOL(GrB_TIMES_FP64);

  if (name == "add") {
    step_ = [=, this] {
      BENCH_CALL(GrB_Vector_eWiseAdd_BinaryOp, w_.get(), nullptr, nullptr, plus, u, v, nullptr);
    };
  } else if (name == "mult") {
    step_ = [=, this] {
      BENCH_CALL(GrB_Vector_eWiseMult_BinaryOp, w_.get(), nullptr, nullptr, times, u, v, nullptr);
    };
  } else if (name == "axpy") {
    step_ = [=, this] {
      BENCH_CALL(GrB_Vector_apply_BinaryOp2nd_FP64, w_.get(), nullptr, plus, times, u, 2, nullptr);
    };
  } else if (name == "select") {
    step_ = [=, this, above = BENCH_SYMBOL(GrB_VALUEGT_FP64)] {
      BENCH_CALL(GrB_Vector_select_FP64, w_.get(), nullptr, nullptr, above, u, 4, nullptr);
    };
  } else if (name == "masked") {
    step_ = [=, this, all = BENCH_SYMBOL(GrB_ALL), desc = BENCH_SYMBOL(GrB_DESC_S)] {
      BENCH_CALL(GrB_Vector_assign, w_.get(), v, nullptr, u, all, size_, desc);
    };
  } else if (name == "sum") {
    step_ = [=, this, monoid = BENCH_SYMBOL(GrB_PLUS_MONOID_FP64)] {
      BENCH_CALL(GrB_Vector_reduce_FP64, &total_, plus, monoid, u, nullptr);
    };
  }
  return step_ != nullptr;
}

class Readers : public Case {
 public:
  using Read = uint64_t (Readers::*)(uint64_t thread) const;

  Readers(const Edges& edges, Read read) : edges_(edges), A_(weighted_matrix(edges)), read_(read) {}

  void run() override {
    found_ = sum_of_two_readers([this](uint64_t thread) { return (this->*read_)(thread); });
  }

  void free_result() override { found_ = 0; }
  Checksum checksum() const override { return {found_}; }

  // Every other one is there.
  uint64_t elements(uint64_t thread) const {
    static auto* const extract = &BENCH_SYMBOL(GrB_Matrix_extractElement_FP64);
    uint64_t found = 0;
    for (uint64_t k = 0; k < 500'000; ++k) {
      const size_t edge = (mix(2 * k + thread) >> 32) * edges_.size() >> 32;
      const GrB_Index j = edges_.columns[edge];
      double x = 0;
      extract(&x, A_.get(), edges_.rows[edge], k % 2 == 0 ? j : j / 2);
      found += static_cast<uint64_t>(x);
    }
    return found;
  }

  uint64_t rows(uint64_t thread) const {
    const Vector row = empty_vector(type_, edges_.vertices);
    uint64_t found = 0;
    for (uint64_t k = 0; k < 20'000; ++k) {
      BENCH_CALL(GrB_Col_extract, row.get(), nullptr, nullptr, A_.get(), all_, edges_.vertices,
                 mix(2 * k + thread) % edges_.vertices, by_row_);
      found += entries_of(row);
    }
    return found;
  }

  uint64_t two_hops(uint64_t thread) const {
    const Vector reached = empty_vector(type_, edges_.vertices);
    GrB_Vector q = reached.get();
    uint64_t found = 0;
    for (uint64_t k = 0; k < 2000; ++k) {
      BENCH_CALL(GrB_Vector_clear, q);
      BENCH_CALL(GrB_Vector_setElement_FP64, q, 1.0, mix(2 * k + thread) % edges_.vertices);
      for (int hop = 0; hop < 2; ++hop)
        BENCH_CALL(GrB_vxm, q, nullptr, nullptr, semiring_, q, A_.get(), nullptr);

      BENCH_CALL(GrB_Vector_wait, q, GrB_MATERIALIZE);
      found += entries_of(reached);
    }
    return found;
  }

 private:
  Edges edges_;
  Matrix A_;
  Read read_;
  uint64_t found_ = 0;

  GrB_Type type_ = BENCH_SYMBOL(GrB_FP64);
  const GrB_Index* all_ = BENCH_SYMBOL(GrB_ALL);
  GrB_Descriptor by_row_ = BENCH_SYMBOL(GrB_DESC_T0);
  GrB_Semiring semiring_ = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64);
};

}  // namespace

std::unique_ptr<Case> make_small_case(std::string_view name, const Edges& edges) {
  if (name == "elements") return std::make_unique<Readers>(edges, &Readers::elements);
  if (name == "rows") return std::make_unique<Readers>(edges, &Readers::rows);
  if (name == "hops") return std::make_unique<Readers>(edges, &Readers::two_hops);

  constexpr std::string_view full = "full_";
  const bool is_full = name.starts_with(full);
  auto loop = std::make_unique<Loop>(is_full ? entries : long_vector);
  return loop->choose(name.substr(is_full ? full.size() : 0)) ? std::move(loop) : nullptr;
}

}  // namespace bench

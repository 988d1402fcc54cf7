#include "memory/hungry_programs.hpp"

#include <random>

#include "memory/inputs.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

constexpr Index n = 3000;
constexpr Index densest = 64;

class Program {
 public:
  explicit Program(uint64_t seed) : random_(seed) {}

  std::vector<double> run() {
    constexpr std::array steps = {
        &Program::build,   &Program::build,          &Program::free,      &Program::free,
        &Program::product, &Program::masked_product, &Program::add,       &Program::intersect,
        &Program::apply,   &Program::select,         &Program::transpose, &Program::extract,
        &Program::reduce,  &Program::iterate,        &Program::write,     &Program::read};

    for (Index step = 8 + below(25); step > 0; --step) (this->*steps[below(steps.size())])();
    for (const Slot& slot : slots_) {
      if (slot.degree > 0) reads_.push_back(static_cast<double>(count_of(slot.A)));
    }
    for (const Vector& v : vectors_) reads_.push_back(total_of(v));
    return reads_;
  }

 private:
  // The values stay small whole numbers, as each operator gives one of its operands, or 1.
  struct Slot {
    Matrix A;
    Index degree = 0;  // about the most entries for each row; 0 if there is no matrix
  };

  Index below(Index bound) { return random_() % bound; }
  GrB_Descriptor maybe_transposed() { return below(4) == 0 ? GrB_DESC_T0 : nullptr; }

  void fill(Slot& slot) {
    slot.A.reset();
    slot.degree = std::array<Index, 4>{2, 6, 20, 60}[below(4)];
    slot.A = scattered(n, n, slot.degree, random_());
  }

  const Slot& input() {
    Slot& slot = slots_[below(slots_.size())];
    if (slot.degree == 0) fill(slot);
    return slot;
  }

  // It may be an input too.
  GrB_Matrix output(Index degree) {
    Slot& slot = slots_[below(slots_.size())];
    if (slot.degree == 0) slot.A = matrix_of(GrB_FP64, n, n);
    slot.degree = std::max<Index>(degree, 1);
    return slot.A;
  }

  void build() { fill(slots_[below(slots_.size())]); }
  void free() { slots_[below(slots_.size())] = {}; }

  void product() {
    const Slot& left = input();
    const Slot& right = input();
    if (left.degree * right.degree > 2 * densest) return;
    must(GrB_mxm(output(left.degree * right.degree), nullptr, nullptr, GrB_MAX_MIN_SEMIRING_FP64,
                 left.A, right.A, below(3) == 0 ? GrB_DESC_T1 : nullptr));
  }

  void masked_product() {
    const Slot& mask = input();
    const Slot& left = input();
    const Slot& right = input();
    if (left.degree * right.degree > 20 * densest) return;
    must(GrB_mxm(output(mask.degree), mask.A, nullptr, GrB_MAX_MIN_SEMIRING_FP64, left.A, right.A,
                 below(2) == 0 ? GrB_DESC_RST1 : GrB_DESC_RS));
  }

  void add() {
    const Slot& left = input();
    const Slot& right = input();
    if (left.degree + right.degree > 2 * densest) return;
    GrB_Matrix C = output(left.degree + right.degree);
    must(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_MAX_FP64, left.A, right.A,
                                      maybe_transposed()));
  }

  void intersect() {
    const Slot& left = input();
    const Slot& right = input();
    GrB_Matrix C = output(std::min(left.degree, right.degree));
    must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, GrB_MIN_FP64, left.A, right.A,
                                       maybe_transposed()));
  }

  void apply() {
    const Slot& from = input();
    GrB_Matrix C = output(from.degree);
    must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, from.A, maybe_transposed()));
  }

  void select() {
    const Slot& from = input();
    GrB_Matrix C = output(from.degree);
    must(GrB_Matrix_select_FP64(C, nullptr, nullptr,
                                below(2) == 0 ? GrB_VALUELT_FP64 : GrB_VALUEGT_FP64, from.A, 3,
                                nullptr));
  }

  void transpose() {
    const Slot& from = input();
    must(GrB_transpose(output(from.degree), nullptr, nullptr, from.A, nullptr));
  }

  void extract() {
    std::vector<Index> order(n);
    for (Index k = 0; k < n; ++k) order[k] = k * 7 % n;

    const Slot& from = input();
    must(GrB_Matrix_extract(output(from.degree), nullptr, nullptr, from.A, order.data(), n,
                            order.data(), n, nullptr));
  }

  void reduce() {
    const Slot& from = input();
    const Vector& sums = vectors_.emplace_back(vector_of(GrB_FP64, n));
    must(GrB_Matrix_reduce_Monoid(sums, nullptr, nullptr, GrB_PLUS_MONOID_FP64, from.A,
                                  maybe_transposed()));
  }

  void iterate() {
    const Slot& from = input();
    const Vector u = below(2) == 0 ? ones(n) : vector_of(GrB_FP64, n, {{3, 1}, {2000, 2}});
    const Vector& w = vectors_.emplace_back(vector_of(GrB_FP64, n));
    GrB_Descriptor desc = below(2) == 0 ? GrB_DESC_T0 : nullptr;

    for (int round = 0; round < 70; ++round)
      must(GrB_mxv(w, nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, from.A, u, desc));
  }

  void write() {
    const Slot& to = input();
    for (Index k = below(1000); k > 0; --k) must(GrB_Matrix_setElement_FP64(to.A, 1, k, k * 3 % n));
  }

  void read() { reads_.push_back(total_of(input().A)); }

  std::mt19937_64 random_;
  std::array<Slot, 6> slots_;
  std::vector<Vector> vectors_;
  std::vector<double> reads_;
};

}  // namespace

std::vector<double> run_hungry_program(uint64_t seed) {
  return Program(seed).run();
}

}  // namespace support::plain

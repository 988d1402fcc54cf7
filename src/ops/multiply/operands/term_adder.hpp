#pragma once

#include "kernels/block/binary.hpp"
#include "kernels/block/direct.hpp"
#include "storage/block_reader.hpp"

namespace tessera {

// The values where they are, for direct loops. Empty if they have to be cast.
inline std::optional<GB_Factors> factors_of(const Values& values, const Type* wanted) {
  if (values.type != wanted) return std::nullopt;
  return factors_at(values.at(0), values.iso ? 0 : wanted->size);
}

// Multiplies and adds up to a block of listed terms at a time, over a semiring that is not fused.
// One for each thread.
class TermAdder {
 public:
  // `loops` are the semiring's direct ones, if it has any.
  TermAdder(const Semiring& semiring, const GB_Loops* loops, const Values& x, const Values& y)
      : semiring_(semiring),
        x_(x, semiring.multiply.x, semiring.multiply.reads_x()),
        y_(y, semiring.multiply.y, semiring.multiply.reads_y()),
        products_(semiring.multiply.z),
        loops_(loops) {
    if (loops == nullptr) return;

    const BinaryOp& op = semiring.multiply;
    direct_.emplace(semiring);
    stored_x_ = op.reads_x() ? factors_of(x, op.x) : direct_->x;
    stored_y_ = op.reads_y() ? factors_of(y, op.y) : direct_->y;
    if (stored_x_) direct_->x = *stored_x_;
    if (stored_y_) direct_->y = *stored_y_;
  }

  // These two give the terms' values, which last until the next call.
  template <class Ix>
  const void* multiply(const Ix* in_x, const Ix* in_y, size_t n) {
    map(semiring_.multiply, products_.data(), x_.at(in_x, n), y_.at(in_y, n), n);
    return products_.data();
  }

  template <class Ix>
  const void* multiply(const Ix* in_x, Places x_places, const Ix* in_y, Places y_places, size_t n) {
    map(semiring_.multiply, products_.data(), x_.at(in_x, n), x_places, y_.at(in_y, n), y_places,
        n);
    return products_.data();
  }

  // The same where the values of y are consecutive.
  void multiply(void* to, const uint32_t* in_x, Index first_y, size_t n) {
    map(semiring_.multiply, to, x_.at(in_x, n), y_.range(first_y, n), n);
  }

  // Adds each term to the sum in its slot. One that is not yet present starts there.
  template <class Ix>
  void add(const Ix* in_x, const Ix* in_y, const Ix* slots, size_t n, void* sums,
           uint8_t* present) {
    if (loops_ == nullptr) return add(multiply(in_x, in_y, n), slots, n, sums, present);

    const BinaryOp& op = semiring_.multiply;
    const Ix* in_order = ascending<Ix>.data();
    if (!stored_x_) direct_->x = factors_at(x_.at(in_x, n), op.x->size);
    if (!stored_y_) direct_->y = factors_at(y_.at(in_y, n), op.y->size);

    const GB_Lists lists{n, stored_x_ ? in_x : in_order, stored_y_ ? in_y : in_order, slots,
                         sizeof(Ix) == sizeof(uint64_t)};
    loops_->scatter(&*direct_, &lists, static_cast<char*>(sums), present);
  }

  // The same for terms that have been multiplied.
  template <class Ix>
  void add(const void* terms, const Ix* slots, size_t n, void* sums, uint8_t* present) {
    if constexpr (std::is_same_v<Ix, Index>) {
      fold_scattered(semiring_.add, sums, present, slots, terms, n);
    } else {
      Index wide[block_size];
      std::copy_n(slots, n, wide);
      fold_scattered(semiring_.add, sums, present, wide, terms, n);
    }
  }

  // The direct loops with their terms, if neither operand needs a cast. Otherwise null.
  std::pair<const GB_Loops*, const GB_Terms*> in_place() const {
    if (!stored_x_ || !stored_y_) return {};
    return {loops_, &*direct_};
  }

 private:
  const Semiring& semiring_;
  BlockReader x_;
  BlockReader y_;
  Block products_;

  const GB_Loops* loops_;
  std::optional<DirectTerms> direct_;
  std::optional<GB_Factors> stored_x_;
  std::optional<GB_Factors> stored_y_;
};

}  // namespace tessera

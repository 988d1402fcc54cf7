#include "kernels/block/direct.hpp"

#include "algebra/arithmetic.hpp"
#include "kernels/block/binary.hpp"
#include "kernels/block/items.hpp"

namespace tessera {
namespace {

constexpr size_t largest_on_stack = 128;

size_t room_for(size_t size) {
  return (size + cache_line - 1) / cache_line * cache_line;
}

// A user's function need not cope with z being x, so a running sum goes back and forth between two
// rooms.
class Calling {
  friend void gb_begin(Calling* work, const GB_Terms* terms) {
    char* const room = terms->room != nullptr ? terms->room : work->own_room_;
    const size_t each = room_for(terms->z_size);
    work->terms_ = *terms;
    work->sum_ = room;
    work->other_ = room + each;
    work->product_ = room + 2 * each;
  }

  friend size_t gb_size(const Calling* work) { return work->terms_.z_size; }

  friend void gb_set(Calling* work, char* z, const char* x, const char* y) {
    if (work->terms_.is_swapped) std::swap(x, y);
    if (work->terms_.multiply == nullptr) return move_item(z, x, gb_size(work));
    work->terms_.multiply(z, x, y);
  }

  friend void gb_add(Calling* work, char* z, const char* x, const char* y) {
    move_item(work->other_, z, gb_size(work));
    work->terms_.add(z, work->other_, work->term(x, y));
  }

  friend void gb_start(Calling* work, const char* x, const char* y) {
    gb_set(work, work->sum_, x, y);
  }

  friend void gb_extend(Calling* work, const char* x, const char* y) {
    const char* const term = work->term(x, y);
    std::swap(work->sum_, work->other_);
    work->terms_.add(work->sum_, work->other_, term);
  }

  friend void gb_load(Calling* work, const char* z) { move_item(work->sum_, z, gb_size(work)); }
  friend void gb_store(Calling* work, char* z) { move_item(z, work->sum_, gb_size(work)); }

  friend bool gb_is_final(const Calling* work) {
    const auto* terminal = static_cast<const char*>(work->terms_.terminal);
    return terminal != nullptr && *terminal == *work->sum_ &&
           std::memcmp(terminal, work->sum_, gb_size(work)) == 0;
  }

  const char* term(const char* x, const char* y) {
    if (terms_.is_swapped) std::swap(x, y);
    if (terms_.multiply == nullptr) return x;

    terms_.multiply(product_, x, y);
    return product_;
  }

  alignas(cache_line) char own_room_[3 * largest_on_stack];
  GB_Terms terms_;
  char* sum_;
  char* other_;
  char* product_;
};

// As the language multiplies, with both parts in one vector. Only its care for infinities is slow.
template <class Real>
std::complex<Real> complex_product(std::complex<Real> x, std::complex<Real> y) {
  typedef Real Pair __attribute__((vector_size(2 * sizeof(Real))));  // NOLINT(modernize-use-using)
  const Pair z =
      x.real() * Pair{y.real(), y.imag()} + Pair{-x.imag(), x.imag()} * Pair{y.imag(), y.real()};
  if (std::isnan(z[0])) [[unlikely]]
    return x * y;
  return {z[0], z[1]};
}

template <class T, Opcode add, Opcode multiply>
class Inlined {
  static T at(const char* value) { return *reinterpret_cast<const T*>(value); }
  static T sum(T x, T y) { return arithmetic::apply<add>(x, y); }

  // Of bools, both are read, since a branch on the first could not be predicted.
  static T term(const char* x, const char* y) {
    const T first = at(x);
    const T second = at(y);
    if constexpr (multiply == Opcode::land)
      return first & second;
    else if constexpr (multiply == Opcode::lor)
      return first | second;
    else
      return complex_product(first, second);
  }

  friend void gb_begin(Inlined* /*work*/, const GB_Terms* /*terms*/) {}
  friend size_t gb_size(const Inlined* /*work*/) { return sizeof(T); }

  friend void gb_set(Inlined* /*work*/, char* z, const char* x, const char* y) {
    *reinterpret_cast<T*>(z) = term(x, y);
  }

  friend void gb_add(Inlined* /*work*/, char* z, const char* x, const char* y) {
    *reinterpret_cast<T*>(z) = sum(at(z), term(x, y));
  }

  friend void gb_start(Inlined* work, const char* x, const char* y) { work->sum_ = term(x, y); }

  friend void gb_extend(Inlined* work, const char* x, const char* y) {
    work->sum_ = sum(work->sum_, term(x, y));
  }

  friend void gb_load(Inlined* work, const char* z) { work->sum_ = at(z); }
  friend void gb_store(Inlined* work, char* z) { *reinterpret_cast<T*>(z) = work->sum_; }

  friend bool gb_is_final(const Inlined* work) {
    return add != Opcode::plus && work->sum_ == T(add == Opcode::lor);
  }

  T sum_;
};

template <class GB_Work>
struct Loops {
#include "kernels/block/direct_loops.inc"

  static constexpr GB_Loops all = {gb_pull,           gb_sum_runs, gb_scatter, gb_add_row,
                                   gb_add_dense_rows, gb_fold,     nullptr};
};

bool only_selects(const BinaryOp& op) {
  return op.code == Opcode::first || op.code == Opcode::second || op.code == Opcode::any;
}

}  // namespace

const GB_Loops& calling_loops() {
  return Loops<Calling>::all;
}

bool is_callable(const Semiring& semiring) {
  const auto& [add, multiply] = semiring;
  return function_of(add) != nullptr &&
         (only_selects(multiply) || function_of(multiply) != nullptr);
}

const GB_Loops* inlined_loops(const Semiring& semiring) {
  using enum Opcode;
  const auto is = [&](Opcode add, Opcode multiply, TypeCode type) {
    return semiring.add.code == add && semiring.multiply.code == multiply &&
           semiring.multiply.x->code == type;
  };

  if (is(plus, times, TypeCode::fc32))
    return &Loops<Inlined<std::complex<float>, plus, times>>::all;
  if (is(plus, times, TypeCode::fc64))
    return &Loops<Inlined<std::complex<double>, plus, times>>::all;
  if (is(lor, land, TypeCode::boolean)) return &Loops<Inlined<bool, lor, land>>::all;
  if (is(land, lor, TypeCode::boolean)) return &Loops<Inlined<bool, land, lor>>::all;
  return nullptr;
}

DirectTerms::DirectTerms(const Semiring& semiring) : GB_Terms{} {
  const BinaryOp& product = semiring.multiply;
  x = y = factors_at(ascending<Index>.data(), 0);
  terminal = semiring.add.terminal;
  add = function_of(semiring.add);
  multiply = only_selects(product) ? nullptr : function_of(product);
  is_swapped = only_selects(product) ? product.reads_y() : product.swapped;
  z_size = semiring.add.z->size;

  if (z_size <= largest_on_stack) return;
  room_ = Bytes(3, room_for(z_size));
  room = reinterpret_cast<char*>(room_.data());
}

}  // namespace tessera

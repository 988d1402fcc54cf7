#pragma once

// A fused semiring, with the coding that algebra/semirings.hpp describes. Its functions apply to
// numbers of type T, and to vectors of them.

#include "algebra/semirings.hpp"
#include "kernels/simd/operators.hpp"

namespace tessera::TESSERA_ISA {

template <class Number, FusedAdd add, FusedMultiply multiply>
class CodedSemiring {
 public:
  using T = Number;
  using Add =
      std::tuple_element_t<static_cast<size_t>(add), std::tuple<Plus<T>, Min<T>, Any<T>, Bor<T>>>;

  static constexpr bool reads_x = multiply != FusedMultiply::second;
  static constexpr bool reads_y = multiply != FusedMultiply::first;

  // The commonest sums pay nothing for the coding. Their low bits are right without it.
  static constexpr bool is_coded =
      add == FusedAdd::min || add == FusedAdd::bor || multiply == FusedMultiply::min ||
      (add == FusedAdd::plus && !is_float<T> && multiply != FusedMultiply::times);

  explicit CodedSemiring(const Coding& coding)
      : factor_flip_(flip_of(coding.factor_flip)),
        term_flip_(flip_of(coding.term_flip)),
        sum_flip_(flip_of(coding.sum_flip)),
        shift_(coding.shift) {}

  // x() and y() give the factors, and are called only if those are read.
  template <class X, class Y>
  [[gnu::always_inline]] auto term(const X& x, const Y& y) const {
    if constexpr (multiply == FusedMultiply::first) {
      return coded(x(), term_flip_);
    } else if constexpr (multiply == FusedMultiply::second) {
      return coded(y(), term_flip_);
    } else if constexpr (multiply == FusedMultiply::times) {
      return coded(Times<T>::apply(x(), y()), term_flip_);
    } else if constexpr (multiply == FusedMultiply::plus) {
      return coded(Plus<T>::apply(x(), y()), term_flip_);
    } else if constexpr (multiply == FusedMultiply::band) {
      return coded(flipped(x(), factor_flip_) & flipped(y(), factor_flip_), term_flip_);
    } else {
      return coded(Min<T>::apply(flipped(x(), factor_flip_), flipped(y(), factor_flip_)),
                   term_flip_);
    }
  }

  // From a value to a sum that terms can be added to, and back.
  template <class V>
  V sum_of(V value) const {
    return coded(value, sum_flip_);
  }

  template <class V>
  V value_of(V sum) const {
    if constexpr (!is_coded) {
      return sum;
    } else if constexpr (is_shifted) {
      return V(wrapping<T>(flipped(sum, sum_flip_)) >> shift_);
    } else {
      return flipped(sum, sum_flip_);
    }
  }

 private:
  static constexpr bool is_shifted = std::is_same_v<T, int32_t>;

  static T flip_of(int64_t flip) {
    if constexpr (is_float<T>) return flip != 0 ? -1 : 1;
    return static_cast<T>(flip);
  }

  template <class V>
  static V flipped(V x, T flip) {
    if constexpr (is_float<T>) {
      return x * flip;
    } else {
      return x ^ flip;
    }
  }

  template <class V>
  V coded(V x, T flip) const {
    if constexpr (!is_coded) {
      return x;
    } else if constexpr (is_shifted) {
      return flipped(V(wrapping<T>(x) << shift_), flip);
    } else {
      return flipped(x, flip);
    }
  }

  T factor_flip_;
  T term_flip_;
  T sum_flip_;
  int shift_;
};

template <class T, FusedAdd add, class Visitor>
auto visit_semiring(FusedMultiply multiply, const Visitor& visit) {
  using enum FusedMultiply;
  if (multiply == first) return visit(std::type_identity<CodedSemiring<T, add, first>>());

  if constexpr (add == FusedAdd::bor) {
    if (multiply == band) return visit(std::type_identity<CodedSemiring<T, add, band>>());
  } else if constexpr (add != FusedAdd::any) {
    if (multiply == times) return visit(std::type_identity<CodedSemiring<T, add, times>>());
    if (multiply == plus) return visit(std::type_identity<CodedSemiring<T, add, plus>>());
    if (multiply == min) return visit(std::type_identity<CodedSemiring<T, add, min>>());
  }
  return visit(std::type_identity<CodedSemiring<T, add, second>>());
}

// Calls visit(std::type_identity<the semiring>). `any` is what stands for that monoid: min serves
// kernels that pad with a neutral term.
template <FusedAdd any, class Visitor>
auto visit_semiring(const FusedKind& kind, const Visitor& visit) {
  const auto on = [&]<class T>(T) {
    if constexpr (!is_float<T>) {
      if (kind.add == FusedAdd::bor) return visit_semiring<T, FusedAdd::bor>(kind.multiply, visit);
    }

    switch (kind.add) {
      case FusedAdd::plus: return visit_semiring<T, FusedAdd::plus>(kind.multiply, visit);
      case FusedAdd::min: return visit_semiring<T, FusedAdd::min>(kind.multiply, visit);
      default: return visit_semiring<T, any>(kind.multiply, visit);
    }
  };

  switch (kind.type) {
    case FusedType::int32: return on(int32_t{});
    case FusedType::int64: return on(int64_t{});
    case FusedType::fp32: return on(float{});
    default: return on(double{});
  }
}

}  // namespace tessera::TESSERA_ISA

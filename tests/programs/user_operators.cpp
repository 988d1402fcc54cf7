#include "programs/user_operators.hpp"

#include "programs/c_values.hpp"

namespace programs {
namespace {

using enum model::Type;

uint64_t bits_of(const Value& x) {
  return cast(x, int64).bits;
}

Value from_bits(uint64_t bits) {
  return whole(int64, static_cast<int64_t>(bits));
}

Value stretch(const Value& x) {
  return from_bits(3 * bits_of(x) - 3);
}

// Exchanged operands show.
Value skew(const Value& x, const Value& y) {
  return from_bits(2 * bits_of(x) - bits_of(y) + 1);
}

// (1 + 2z) = (1 + 2x)(1 + 2y), so no term is ever absorbed.
Value circle(const Value& x, const Value& y) {
  return from_bits(x.bits + y.bits + 2 * x.bits * y.bits);
}

// So do exchanged indices, and indices cut to 32 bits.
Value locate(const Value& x, model::Position at, const Value& y) {
  return from_bits((bits_of(x) + 2 * at.i + 3 * at.j + 5 * bits_of(y)) % 7 / 2);
}

template <Type Z, Type X>
UserOperator<model::UnaryOp> unary() {
  const auto function = +[](void* z, const void* x) { store(z, cast(stretch(load(x, X)), Z)); };
  return {{stretch, Z, X}, {"stretch", reinterpret_cast<void (*)()>(function)}};
}

template <Type Z, Type X = Z, Type Y = X, auto meaning = skew>
UserOperator<model::BinaryOp> binary(const char* name = "skew") {
  const auto function = +[](void* z, const void* x, const void* y) {
    store(z, cast(meaning(load(x, X), load(y, Y)), Z));
  };
  return {{meaning, Z, X, Y}, {name, reinterpret_cast<void (*)()>(function)}};
}

template <Type Z>
UserOperator<model::BinaryOp> addition() {
  return binary<Z, Z, Z, circle>("circle");
}

template <Type Z, Type X, Type Y>
UserOperator<model::IndexUnaryOp> indexed() {
  const auto function = +[](void* z, const void* x, Index i, Index j, const void* y) {
    store(z, cast(locate(load(x, X), {i, j}, load(y, Y)), Z));
  };
  return {{locate, Z, X, Y}, {"locate", reinterpret_cast<void (*)()>(function)}};
}

}  // namespace

const std::vector<UserOperator<model::UnaryOp>>& user_unary_ops() {
  static const std::vector list = {unary<int32, int32>(),         unary<fp64, int8>(),
                                   unary<boolean, fc32>(),        unary<narrow_user, narrow_user>(),
                                   unary<wide_user, wide_user>(), unary<wide_user, narrow_user>(),
                                   unary<int64, wide_user>(),     unary<narrow_user, int32>()};
  return list;
}

const std::vector<UserOperator<model::BinaryOp>>& user_binary_ops() {
  static const std::vector list = {binary<int32>(),
                                   binary<int64>(),
                                   binary<fp64>(),
                                   binary<fp32, int32, fp64>(),
                                   binary<int64, int8, uint16>(),
                                   binary<boolean, fp32, int64>(),
                                   binary<narrow_user>(),
                                   binary<wide_user>(),
                                   addition<narrow_user>(),
                                   addition<wide_user>(),
                                   binary<int64, narrow_user>(),
                                   binary<int32, wide_user>(),
                                   binary<narrow_user, narrow_user, int32>(),
                                   binary<wide_user, int8, wide_user>(),
                                   binary<wide_user, wide_user, fp64>(),
                                   binary<narrow_user, int64, narrow_user>()};
  return list;
}

const std::vector<UserOperator<model::IndexUnaryOp>>& user_index_unary_ops() {
  static const std::vector list = {indexed<int64, int64, int64>(),
                                   indexed<boolean, fp64, int32>(),
                                   indexed<fp32, int8, fp64>(),
                                   indexed<boolean, narrow_user, int32>(),
                                   indexed<boolean, wide_user, wide_user>(),
                                   indexed<narrow_user, narrow_user, narrow_user>(),
                                   indexed<wide_user, wide_user, uint8>()};
  return list;
}

const std::vector<UserOperator<model::BinaryOp>>& user_additions() {
  static const std::vector list = {addition<uint8>(), addition<int32>(), addition<int64>(),
                                   addition<narrow_user>(), addition<wide_user>()};
  return list;
}

}  // namespace programs

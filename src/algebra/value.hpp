#pragma once

#include <algorithm>
#include <cstring>

#include "algebra/type.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// Room for `capacity` values of one type, inside the object unless the type is a large one.
template <size_t capacity>
class Room {
 public:
  explicit Room(const Type* type) : type_(type) {
    if (type->size > sizeof small_ / capacity) large_ = Bytes(capacity, type->size);
  }

  const Type* type() const { return type_; }
  std::byte* data() { return large_.size() > 0 ? large_.data() : small_; }
  const std::byte* data() const { return large_.size() > 0 ? large_.data() : small_; }

 private:
  static constexpr size_t largest_builtin = sizeof(std::complex<double>);

  // python-graphblas's operators on array types write 56 bytes, however small the result.
  static constexpr size_t least_bytes = 64;

  const Type* type_;
  Bytes large_;
  alignas(std::max_align_t) std::byte small_[std::max(capacity * largest_builtin, least_bytes)];
};

// Operators and casts run on this many values for each indirect call.
inline constexpr size_t block_size = 256;

using Block = Room<block_size>;

// Needs can_cast(from_type, to_type).
void cast_value(void* to, const Type* to_type, const void* from, const Type* from_type);

// One value of any type.
class Value : public Room<1> {
 public:
  // Uninitialised.
  explicit Value(const Type* type) : Room(type) {}

  Value(const Type* type, const void* from, const Type* from_type) : Room(type) {
    cast_value(data(), type, from, from_type);
  }

  Value(const Value& other) : Value(other.type(), other.data(), other.type()) {}
  Value(Value&&) = default;
  Value& operator=(Value&&) = default;
  Value& operator=(const Value&) = delete;
  ~Value() = default;

  template <class T>
  static Value of(T x) {
    return {type_of<T>(), &x, type_of<T>()};
  }

  Value as(const Type* other) const { return {other, data(), type()}; }

  bool has_bits(const void* other) const { return std::memcmp(data(), other, type()->size) == 0; }
};

}  // namespace tessera

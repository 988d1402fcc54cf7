#include "programs/c_values.hpp"

#include <cstring>

namespace programs {
namespace {

using model::Type;
using model::Value;

constexpr size_t user_bytes = 3;

bool is_single(Type type) {
  return type == Type::fp32 || type == Type::fc32;
}

unsigned char user_byte(uint64_t number, size_t k) {
  return (number >> (8 * (k % user_bytes))) + k / user_bytes;
}

template <class Real>
std::complex<double> load_number(const void* place, Type type) {
  Real parts[2] = {};
  std::memcpy(parts, place, size_of(type));
  return {parts[0], parts[1]};
}

template <class Real>
void store_number(void* place, const Value& x) {
  const std::complex<Real> z(x.number);
  std::memcpy(place, &z, size_of(x.type));
}

}  // namespace

size_t size_of(Type type) {
  static constexpr size_t sizes[] = {1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16, user_bytes, 72};
  return sizes[static_cast<int>(type)];
}

// Integers are little-endian, as on every machine that the library supports.
void store(void* place, const Value& x) {
  if (is_user(x.type)) {
    auto* bytes = static_cast<unsigned char*>(place);
    for (size_t k = 0; k < size_of(x.type); ++k) bytes[k] = user_byte(x.bits, k);
  } else if (!is_floating(x.type)) {
    std::memcpy(place, &x.bits, size_of(x.type));
  } else if (is_single(x.type)) {
    store_number<float>(place, x);
  } else {
    store_number<double>(place, x);
  }
}

Value load(const void* place, Type type) {
  if (is_floating(type)) {
    return {type, 0,
            is_single(type) ? load_number<float>(place, type) : load_number<double>(place, type)};
  }

  uint64_t bits = 0;
  std::memcpy(&bits, place, is_user(type) ? user_bytes : size_of(type));
  if (type == Type::boolean) return {type, bits, {}};

  for (size_t k = user_bytes; is_user(type) && k < size_of(type); ++k) {
    if (static_cast<const unsigned char*>(place)[k] != user_byte(bits, k))
      return {type, UINT64_MAX, {}};
  }
  return whole(type, static_cast<int64_t>(bits));
}

}  // namespace programs

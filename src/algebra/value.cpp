#include "algebra/value.hpp"

#include "algebra/convert.hpp"

namespace tessera {

void cast_value(void* to, const Type* to_type, const void* from, const Type* from_type) {
  if (to_type == from_type) {
    // A call would take longer than the move.
    if (to_type->size == 8) {
      std::memcpy(to, from, 8);
    } else {
      std::memcpy(to, from, to_type->size);
    }
    return;
  }

  visit_type(from_type, [&]<class From>(From) {
    const From x = *static_cast<const From*>(from);
    visit_type(to_type, [&]<class To>(To) { *static_cast<To*>(to) = convert<To>(x); });
  });
}

}  // namespace tessera

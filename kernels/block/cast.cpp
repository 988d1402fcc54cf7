#include "kernels/block/cast.hpp"

#include <cstring>

#include "algebra/convert.hpp"
#include "kernels/kernel_set.hpp"

namespace tessera {
namespace {

template <class To, class From>
void cast_loop(void* to, const void* from, size_t n) {
  for (size_t k = 0; k < n; ++k) {
    static_cast<To*>(to)[k] = convert<To>(static_cast<const From*>(from)[k]);
  }
}

template <class To>
auto loop_from(const Type* type) {
  return visit_type(type, []<class From>(From) { return &cast_loop<To, From>; });
}

}  // namespace

void cast(void* to, const Type* to_type, const void* from, const Type* from_type, size_t n) {
  if (to_type == from_type) {
    if (n > 0) std::memcpy(to, from, n * to_type->size);
    return;
  }

  if (to_type->code == TypeCode::boolean && is_usual(from_type->code))
    return usual_loops().truth[usual_index(from_type->code)](to, from, n);

  if (is_usual(to_type->code) && from_type->code <= TypeCode::fp64) {
    const auto& loops = usual_loops().widen[static_cast<size_t>(from_type->code)];
    if (const CastLoop widen = loops[usual_index(to_type->code)]) return widen(to, from, n);
  }

  const auto loop = visit_type(to_type, [&]<class To>(To) { return loop_from<To>(from_type); });
  loop(to, from, n);
}

}  // namespace tessera

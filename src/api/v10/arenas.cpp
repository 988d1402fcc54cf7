#include "api/guard.hpp"
#include "runtime/error.hpp"

namespace {

GrB_Info not_built(const char* function) {
  return tessera::guarded_at_any_time(function, [] {
    tessera::fail(GrB_NOT_IMPLEMENTED,
                  "arenas are not built: there is one allocator, given to GxB_init");
  });
}

}  // namespace

#define DEFINE(name, ...)       \
  GrB_Info name(__VA_ARGS__) {  \
    return not_built(__func__); \
  }
#define DEFINE_MONOIDS(prefix, T, ctype) GB_FOR_ARENA_MONOIDS(DEFINE, T, ctype)
GB_FOR_ARENA_CALLS(DEFINE)
GB_FOR_C_TYPES(DEFINE_MONOIDS)
DEFINE_MONOIDS(GrB, UDT, void*)

// The arenas of objects, the defaults for new ones, and each arena's functions.

#include "api/fields/fields.hpp"

namespace tessera {

#if TESSERA_ABI >= 10
namespace {

int32_t header_arena(Property p) {
  return static_cast<int32_t>(p.object.arena);
}

int32_t data_arena(Property p) {
  return static_cast<int32_t>(object_at<GB_Matrix_opaque>(p.object).collection.arena());
}

void set_data_arena(Property p, int32_t number) {
  output_of(&object_at<GB_Matrix_opaque>(p.object), "the object").move_to(checked_arena(number));
}

Arena& chosen_arena(Property p) {
  Arenas& arenas = context_of(p)->arenas;
  return p.field == GxB_ARENA_DATA ? arenas.data : arenas.header;
}

constexpr Field<int32_t> choice(int id) {
  return {id, owner::Global | owner::Context,
          [](Property p) { return static_cast<int32_t>(chosen_arena(p)); },
          [](Property p, int32_t number) { chosen_arena(p) = checked_arena(number); }};
}

// The field is one of these plus the arena's number.
constexpr int function_ids[] = {GxB_ARENA_MALLOC, GxB_ARENA_CALLOC, GxB_ARENA_REALLOC,
                                GxB_ARENA_FREE};

Opaque function(Property p) {
  const int number = p.field % GxB_ARENA_MALLOC;
  const AllocatorFunctions& functions = allocator_of(checked_arena(number));

  switch (p.field - number) {
    case GxB_ARENA_MALLOC: return Opaque::at(functions.allocate);
    case GxB_ARENA_CALLOC: return Opaque::at(functions.allocate_zeroed);
    case GxB_ARENA_REALLOC: return Opaque::at(functions.reallocate);
    default: return Opaque::at(functions.release);
  }
}

constexpr Field<int32_t> numbers[] = {
    choice(GxB_ARENA_DATA),
    choice(GxB_ARENA_HEADER),
    {GxB_ARENA_DATA, owner::collections, data_arena, set_data_arena},
    {GxB_ARENA_HEADER, owner::collections | owner::algebra | owner::Type | owner::Descriptor,
     header_arena},
};

constexpr auto opaques = [] {
  std::array<Field<Opaque>, std::size(function_ids) * arena_count> fields{};
  auto* next = fields.begin();
  for (const int id : function_ids) {
    for (int number = 0; number < arena_count; ++number)
      *next++ = {id + number, owner::Global, function};
  }
  return fields;
}();

}  // namespace

constinit const Fields arena_fields = {.numbers = numbers, .opaques = opaques};
#else
constinit const Fields arena_fields = {};
#endif

}  // namespace tessera

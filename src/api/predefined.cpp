// Defines the objects in the tables of tessera/predefined.h. They are constants, so they cost
// nothing at start-up, and names made of the same parts share one.

#include "api/predefined.hpp"

#include <span>

namespace tessera {
namespace {

template <class Object>
constexpr Object* handle(const Object& object) {
  return const_cast<Object*>(&object);
}

template <TypeCode type>
constexpr GB_Type_opaque type_object{{Kind::type, true}, builtin_type(type)};

template <TypeCode type, UnaryOpcode op>
constexpr GB_UnaryOp_opaque unary_op_object{{Kind::unary_op, true}, builtin_unary_op(op, type)};

template <TypeCode type, Opcode op>
constexpr GB_BinaryOp_opaque binary_op_object{{Kind::binary_op, true}, builtin_op(op, type)};

template <TypeCode type, IndexOpcode op>
constexpr GB_IndexUnaryOp_opaque index_op_object{{Kind::index_op, true},
                                                 builtin_index_op(op, type)};

template <IndexOpcode op, bool reads_thunk>
constexpr GB_SelectOp_opaque select_op_object{{Kind::select_op, true}, op, reads_thunk};

template <TypeCode type, Opcode op>
constexpr GB_Monoid_opaque monoid_object{
    {Kind::monoid, true}, builtin_op(op, type), handle(binary_op_object<type, op>)};

template <TypeCode type, Opcode add, Opcode multiply,
          TypeCode sum = builtin_op(multiply, type).z->code>
constexpr GB_Semiring_opaque semiring_object{{Kind::semiring, true},
                                             {builtin_op(add, sum), builtin_op(multiply, type)},
                                             handle(monoid_object<sum, add>),
                                             handle(binary_op_object<type, multiply>)};

template <bool... fields>
constexpr GB_Descriptor_opaque descriptor_object{{Kind::descriptor, true}, {fields...}};

// Told from the others by its address.
constexpr GB_BinaryOp_opaque ignore_dup{{Kind::binary_op, true},
                                        builtin_op(Opcode::second, TypeCode::boolean)};

constexpr GB_Global_opaque global_object{{Kind::global, true}};

struct Named {
  const char* identifier;
  const Header* object;
};

}  // namespace
}  // namespace tessera

using namespace tessera;

// Defines the handles of a table, and lists their names. OBJECT gives the constant for a row.
#define HANDLE(name, ...) constinit decltype(name) name = handle(OBJECT(__VA_ARGS__));
#define NAMED(name, ...) {#name, &OBJECT(__VA_ARGS__).header},
#define DEFINE(TABLE, names) \
  TABLE(HANDLE)              \
  constexpr Named names[] = {TABLE(NAMED)};

#define OBJECT(type, ...) type_object<TypeCode::type>
DEFINE(GB_PREDEFINED_TYPES, type_names)
#undef OBJECT

#define OBJECT(type, op) unary_op_object<TypeCode::type, UnaryOpcode::op>
DEFINE(GB_PREDEFINED_UNARY_OPS, unary_op_names)
#undef OBJECT

#define OBJECT(type, op) binary_op_object<TypeCode::type, Opcode::op>
DEFINE(GB_PREDEFINED_BINARY_OPS, binary_op_names)
#undef OBJECT

#define OBJECT(type, op) index_op_object<TypeCode::type, IndexOpcode::op>
DEFINE(GB_PREDEFINED_INDEX_UNARY_OPS, index_op_names)
#undef OBJECT

#define OBJECT(op, reads_thunk) select_op_object<IndexOpcode::op, reads_thunk>
DEFINE(GB_PREDEFINED_SELECT_OPS, select_op_names)
#undef OBJECT

#define OBJECT(type, op) monoid_object<TypeCode::type, Opcode::op>
DEFINE(GB_PREDEFINED_MONOIDS, monoid_names)
#undef OBJECT

#define OBJECT(type, add, multiply) semiring_object<TypeCode::type, Opcode::add, Opcode::multiply>
DEFINE(GB_PREDEFINED_SEMIRINGS, semiring_names)
#undef OBJECT

#define OBJECT(...) descriptor_object<__VA_ARGS__>
DEFINE(GB_PREDEFINED_DESCRIPTORS, descriptor_names)
#undef OBJECT

#if TESSERA_ABI < 8
template <TypeCode type>
static constexpr GB_IndexUnaryOp_opaque flipped_diagindex{{Kind::index_op, true},
                                                          {.code = IndexOpcode::diagindex,
                                                           .z = builtin_type(type),
                                                           .x = nullptr,
                                                           .y = builtin_type(type),
                                                           .transposed = true}};

constinit GrB_IndexUnaryOp GxB_FLIPDIAGINDEX_INT32 = handle(flipped_diagindex<TypeCode::int32>);
constinit GrB_IndexUnaryOp GxB_FLIPDIAGINDEX_INT64 = handle(flipped_diagindex<TypeCode::int64>);
#endif

constinit GrB_BinaryOp GxB_IGNORE_DUP = handle(ignore_dup);
constinit GB_Global_opaque* const GrB_GLOBAL = handle(global_object);

GrB_Type tessera::handle_of(const Type* type) {
  // A user-defined type lives inside its handle.
  if (type->code == TypeCode::user) {
    const auto* bytes = reinterpret_cast<const std::byte*>(type);
    return handle(
        *reinterpret_cast<const GB_Type_opaque*>(bytes - offsetof(GB_Type_opaque, user_type)));
  }

  for (const Named& row : type_names) {
    GrB_Type builtin = &object_at<GB_Type_opaque>(*handle(*row.object));
    if (builtin->type == type) return builtin;
  }
  return nullptr;
}

GrB_Descriptor tessera::default_descriptor() {
  return handle(descriptor_object<>);
}

const char* tessera::identifier_of(const Header& object) {
  static constexpr Named other_names[] = {{"GxB_IGNORE_DUP", &ignore_dup.header},
                                          {"GrB_GLOBAL", &global_object.header},
                                          {"GrB_NULL", &descriptor_object<>.header}};
  static constexpr std::span<const Named> lists[] = {
      type_names,   unary_op_names, binary_op_names,  index_op_names, select_op_names,
      monoid_names, semiring_names, descriptor_names, other_names};

  if (object.kind == Kind::context) return "GxB_CONTEXT_WORLD";

  // The last GrB_ name wins, so that GrB_EQ_BOOL is GrB_LXNOR, as in SuiteSparse:GraphBLAS.
  const char* best = "";
  for (const auto list : lists) {
    for (const Named& row : list) {
      if (row.object != &object) continue;
      if (best[0] == '\0' || std::strncmp(row.identifier, "GrB_", 4) == 0) best = row.identifier;
    }
    if (best[0] != '\0') break;
  }
  return best;
}

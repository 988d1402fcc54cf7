// Defines the objects in the tables of tessera/predefined.h. They are constants, so they cost
// nothing at start-up, and names made of the same parts share one.

#include "api/handles.hpp"

namespace tessera {
namespace {

template <TypeCode type>
constexpr GB_Type_opaque type_object{{Kind::type, true}, builtin_type(type)};

template <TypeCode type, UnaryOpcode op>
constexpr GB_UnaryOp_opaque unary_op_object{{Kind::unary_op, true}, builtin_unary_op(op, type)};

template <TypeCode type, Opcode op>
constexpr GB_BinaryOp_opaque binary_op_object{{Kind::binary_op, true}, builtin_op(op, type)};

template <TypeCode type, IndexOpcode op>
constexpr GB_IndexUnaryOp_opaque index_op_object{{Kind::index_op, true},
                                                 builtin_index_op(op, type)};

template <TypeCode type, Opcode op>
constexpr GB_Monoid_opaque monoid_object{{Kind::monoid, true}, builtin_op(op, type)};

template <TypeCode type, Opcode add, Opcode multiply>
constexpr GB_Semiring_opaque semiring_object{
    {Kind::semiring, true},
    {builtin_op(add, builtin_op(multiply, type).z->code), builtin_op(multiply, type)}};

template <bool... fields>
constexpr GB_Descriptor_opaque descriptor_object{{Kind::descriptor, true}, {fields...}};

// Told from the others by its address.
constexpr GB_BinaryOp_opaque ignore_dup{{Kind::binary_op, true},
                                        builtin_op(Opcode::second, TypeCode::boolean)};

constexpr GB_Global_opaque global_object{{Kind::global, true}};

template <class Object>
constexpr Object* handle(const Object& object) {
  return const_cast<Object*>(&object);
}

}  // namespace
}  // namespace tessera

using namespace tessera;

#define DEFINE(name, type, ...) constinit GrB_Type name = handle(type_object<TypeCode::type>);
GB_PREDEFINED_TYPES(DEFINE)
#undef DEFINE

#define DEFINE(name, type, op) \
  constinit GrB_UnaryOp name = handle(unary_op_object<TypeCode::type, UnaryOpcode::op>);
GB_PREDEFINED_UNARY_OPS(DEFINE)
#undef DEFINE

#define DEFINE(name, type, op) \
  constinit GrB_BinaryOp name = handle(binary_op_object<TypeCode::type, Opcode::op>);
GB_PREDEFINED_BINARY_OPS(DEFINE)
#undef DEFINE

#define DEFINE(name, type, op) \
  constinit GrB_IndexUnaryOp name = handle(index_op_object<TypeCode::type, IndexOpcode::op>);
GB_PREDEFINED_INDEX_UNARY_OPS(DEFINE)
#undef DEFINE

#define DEFINE(name, type, op) \
  constinit GrB_Monoid name = handle(monoid_object<TypeCode::type, Opcode::op>);
GB_PREDEFINED_MONOIDS(DEFINE)
#undef DEFINE

#define DEFINE(name, type, add, multiply) \
  constinit GrB_Semiring name =           \
      handle(semiring_object<TypeCode::type, Opcode::add, Opcode::multiply>);
GB_PREDEFINED_SEMIRINGS(DEFINE)
#undef DEFINE

#define DEFINE(name, ...) constinit GrB_Descriptor name = handle(descriptor_object<__VA_ARGS__>);
GB_PREDEFINED_DESCRIPTORS(DEFINE)
#undef DEFINE

constinit GrB_BinaryOp GxB_IGNORE_DUP = handle(ignore_dup);
constinit GB_Global_opaque* const GrB_GLOBAL = handle(global_object);

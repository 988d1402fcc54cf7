// Adding arenas, and making objects in them. Each constructor is its plain twin, called while the
// thread follows the arenas that were asked for.

#include "api/collections.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

template <class Made, class... Parameters, class... Arguments>
GrB_Info make_in(const char* function, int header, int data, GrB_Info (*make)(Made*, Parameters...),
                 Made* place, Arguments... arguments) {
  Arenas arenas;
  const GrB_Info checked = guarded(function, nullptr, [&] {
    expect_new(place);
    arenas = {checked_arena(header), checked_arena(data)};
  });
  if (checked != GrB_SUCCESS) return checked;

  const Arenas* outer = follow_arenas(&arenas);
  const GrB_Info info = make(place, arguments...);
  follow_arenas(outer);
  return info;
}

template <class Handle>
GrB_Info set_arenas(const char* function, Handle* handle, int header, int data) {
  return guarded(function, handle != nullptr ? *handle : nullptr, [&] {
    require(handle, "the place of the handle");
    GrB_Matrix old = as_matrix(*handle);
    Collection& value = output_of(old, "the object");
    const Arenas arenas{checked_arena(header), checked_arena(data)};
    if (arenas.header == old->header.arena) return value.move_to(arenas.data);

    auto moved = new_handle_like(old, value.shape(), arenas);
    value.move_to(arenas.data);
    moved->collection.take_over(value);
    std::swap(moved->header.name, old->header.name);

    destroy(old->header);
    *handle = reinterpret_cast<Handle>(moved.release());
  });
}

}  // namespace

GrB_Info GxB_arena_init(int arena, void* (*user_malloc)(size_t),
                        void* (*user_calloc)(size_t, size_t), void* (*user_realloc)(void*, size_t),
                        void (*user_free)(void*)) {
  return guarded(__func__, nullptr, [&] {
    if (user_malloc == nullptr) fail(GrB_NULL_POINTER, "the malloc function is NULL");
    if (user_free == nullptr) fail(GrB_NULL_POINTER, "the free function is NULL");
    add_arena(arena, {user_malloc, user_calloc, user_realloc, user_free});
  });
}

GrB_Info GxB_arena_initialized(int* flag, int arena) {
  return guarded(__func__, nullptr, [&] {
    require(flag, "the place for the flag");
    *flag = is_arena(arena);
    if (arena < 0 || arena >= arena_count) checked_arena(arena);
  });
}

GrB_Info GxB_Type_new_arena(GrB_Type* type, size_t size, const char* name, const char* source,
                            int header) {
  return make_in(__func__, header, 0, GxB_Type_new, type, size, name, source);
}

GrB_Info GxB_UnaryOp_new_arena(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                               GrB_Type xtype, const char* name, const char* source, int header) {
  return make_in(__func__, header, 0, GxB_UnaryOp_new, op, function, ztype, xtype, name, source);
}

GrB_Info GxB_BinaryOp_new_arena(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                                GrB_Type xtype, GrB_Type ytype, const char* name,
                                const char* source, int header) {
  return make_in(__func__, header, 0, GxB_BinaryOp_new, op, function, ztype, xtype, ytype, name,
                 source);
}

GrB_Info GxB_IndexUnaryOp_new_arena(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                                    GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                    const char* name, const char* source, int header) {
  return make_in(__func__, header, 0, GxB_IndexUnaryOp_new, op, function, ztype, xtype, ytype, name,
                 source);
}

GrB_Info GxB_IndexBinaryOp_new_arena(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                                     GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                     GrB_Type theta_type, const char* name, const char* source,
                                     int header) {
  return make_in(__func__, header, 0, GxB_IndexBinaryOp_new, op, function, ztype, xtype, ytype,
                 theta_type, name, source);
}

GrB_Info GxB_BinaryOp_new_IndexOp_arena(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op,
                                        GrB_Scalar theta, int header) {
  return make_in(__func__, header, 0, GxB_BinaryOp_new_IndexOp, op, index_op, theta);
}

#define DEFINE(prefix, T, ctype)                                                                  \
  GrB_Info GxB_Monoid_new_arena_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity,          \
                                    int header) {                                                 \
    return make_in(__func__, header, 0, prefix##_Monoid_new_##T, monoid, op, identity);           \
  }                                                                                               \
  GrB_Info GxB_Monoid_terminal_new_arena_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity, \
                                             ctype terminal, int header) {                        \
    return make_in(__func__, header, 0, GxB_Monoid_terminal_new_##T, monoid, op, identity,        \
                   terminal);                                                                     \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
#undef DEFINE

GrB_Info GxB_Semiring_new_arena(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply,
                                int header) {
  return make_in(__func__, header, 0, GrB_Semiring_new, semiring, add, multiply);
}

GrB_Info GxB_Descriptor_new_arena(GrB_Descriptor* descriptor, int header) {
  return make_in(__func__, header, 0, GrB_Descriptor_new, descriptor);
}

GrB_Info GxB_Context_new_arena(GxB_Context* context, int header) {
  return make_in(__func__, header, 0, GxB_Context_new, context);
}

GrB_Info GxB_Iterator_new_arena(GxB_Iterator* iterator, int header) {
  return make_in(__func__, header, 0, GxB_Iterator_new, iterator);
}

GrB_Info GxB_Container_new_arena(GxB_Container* container, int header, int data) {
  return make_in(__func__, header, data, GxB_Container_new, container);
}

GrB_Info GxB_Scalar_new_arena(GrB_Scalar* s, GrB_Type type, int header, int data) {
  return make_in(__func__, header, data, GrB_Scalar_new, s, type);
}

GrB_Info GxB_Vector_new_arena(GrB_Vector* v, GrB_Type type, GrB_Index size, int header, int data) {
  return make_in(__func__, header, data, GrB_Vector_new, v, type, size);
}

GrB_Info GxB_Matrix_new_arena(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols,
                              int header, int data) {
  return make_in(__func__, header, data, GrB_Matrix_new, A, type, nrows, ncols);
}

GrB_Info GxB_Matrix_diag_arena(GrB_Matrix* C, GrB_Vector v, int64_t k, int header, int data) {
  return make_in(__func__, header, data, GrB_Matrix_diag, C, v, k);
}

GrB_Info GxB_Matrix_reshapeDup_arena(GrB_Matrix* C, GrB_Matrix A, bool by_column, GrB_Index nrows,
                                     GrB_Index ncols, int header, int data, GrB_Descriptor desc) {
  return make_in(__func__, header, data, GxB_Matrix_reshapeDup, C, A, by_column, nrows, ncols,
                 desc);
}

GrB_Info GxB_Matrix_split_arena(GrB_Matrix* tiles, GrB_Index m, GrB_Index n,
                                const GrB_Index* heights, const GrB_Index* widths, GrB_Matrix A,
                                int header, int data, GrB_Descriptor desc) {
  // Without tiles there is no first place to clear.
  if (m == 0 || n == 0) return GxB_Matrix_split(tiles, m, n, heights, widths, A, desc);
  return make_in(__func__, header, data, GxB_Matrix_split, tiles, m, n, heights, widths, A, desc);
}

#define DEFINE(Kind)                                                                              \
  GrB_Info GxB_##Kind##_dup_arena(std::add_pointer_t<GrB_##Kind> copy, GrB_##Kind original,       \
                                  int header, int data) {                                         \
    return make_in(__func__, header, data, GrB_##Kind##_dup, copy, original);                     \
  }                                                                                               \
  GrB_Info GxB_##Kind##_set_arenas(std::add_pointer_t<GrB_##Kind> object, int header, int data) { \
    return set_arenas(__func__, object, header, data);                                            \
  }
DEFINE(Scalar)
DEFINE(Vector)
DEFINE(Matrix)
#undef DEFINE

#define DEFINE(Kind)                                                                              \
  GrB_Info GxB_##Kind##_serialize_arena(void** blob, GrB_Index* size, GrB_##Kind A, int data,     \
                                        GrB_Descriptor desc) {                                    \
    return make_in(__func__, 0, data, GxB_##Kind##_serialize, blob, size, A, desc);               \
  }                                                                                               \
  GrB_Info GxB_##Kind##_deserialize_arena(std::add_pointer_t<GrB_##Kind> A, GrB_Type type,        \
                                          const void* blob, GrB_Index size, int header, int data, \
                                          GrB_Descriptor desc) {                                  \
    return make_in(__func__, header, data, GxB_##Kind##_deserialize, A, type, blob, size, desc);  \
  }
DEFINE(Vector)
DEFINE(Matrix)

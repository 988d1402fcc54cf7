// Older names for what other calls do.

#include "api/guard.hpp"
#include "api/names.hpp"
#include "api/predefined.hpp"

using namespace tessera;

namespace {

// The ways in which a call gives its answer.

template <class T>
void give(T* place, T value) {
  *place = value;
}

void give(GrB_Type* place, const Type* type) {
  *place = type != nullptr ? handle_of(type) : nullptr;
}

void give(char* place, const Type* type) {
  std::snprintf(place, GxB_MAX_NAME_LEN, "%s", type != nullptr ? c_name_of(type) : "");
}

void give(void* place, const Value& value) {
  std::memcpy(place, value.data(), value.type()->size);
}

template <class Assign, class Object, class Reader>
GrB_Info answer(const char* function, Assign* place, Object* handle, const Reader& read) {
  return guarded_read(function, handle, [&] {
    require(place, "the place for the answer");
    give(place, read(checked(handle, "the object")));
  });
}

const Type* element_type(GB_Matrix_opaque& A) {
  return A.collection.type();
}

bool is_iso(GB_Matrix_opaque& A) {
  return A.collection.storage().is_iso;
}

}  // namespace

GrB_Info GxB_Scalar_new(GrB_Scalar* s, GrB_Type type) {
  return GrB_Scalar_new(s, type);
}

GrB_Info GxB_Scalar_dup(GrB_Scalar* copy, GrB_Scalar original) {
  return GrB_Scalar_dup(copy, original);
}

GrB_Info GxB_Scalar_clear(GrB_Scalar s) {
  return GrB_Scalar_clear(s);
}

GrB_Info GxB_Scalar_nvals(GrB_Index* nvals, GrB_Scalar s) {
  return GrB_Scalar_nvals(nvals, s);
}

GrB_Info GxB_Scalar_free(GrB_Scalar* s) {
  return GrB_Scalar_free(s);
}

GrB_Info GxB_Scalar_wait(GrB_Scalar* s) {
  return GrB_Scalar_wait(s != nullptr ? *s : nullptr, GrB_MATERIALIZE);
}

GrB_Info GxB_Scalar_error(const char** text, GrB_Scalar s) {
  return GrB_Scalar_error(text, s);
}

GrB_Info GxB_Scalar_setElement_UDT(GrB_Scalar s, void* x) {
  return GrB_Scalar_setElement_UDT(s, x);
}

GrB_Info GxB_Scalar_extractElement_UDT(void* x, GrB_Scalar s) {
  return GrB_Scalar_extractElement_UDT(x, s);
}

GrB_Info GxB_Vector_resize(GrB_Vector w, GrB_Index size) {
  return GrB_Vector_resize(w, size);
}

GrB_Info GxB_Matrix_resize(GrB_Matrix C, GrB_Index nrows, GrB_Index ncols) {
  return GrB_Matrix_resize(C, nrows, ncols);
}

GrB_Info GxB_kron(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_BinaryOp op, GrB_Matrix A,
                  GrB_Matrix B, GrB_Descriptor desc) {
  return GrB_Matrix_kronecker_BinaryOp(C, M, accum, op, A, B, desc);
}

GrB_Info GxB_Descriptor_get(GB_ENUM(GrB_Desc_Value) * value, GrB_Descriptor desc, int field) {
  return GrB_Descriptor_get_INT32(desc, reinterpret_cast<int32_t*>(value), field);
}

#define DEFINE(prefix, T, ctype)                                   \
  GrB_Info GxB_Scalar_setElement_##T(GrB_Scalar s, ctype x) {      \
    return GrB_Scalar_setElement_##T(s, x);                        \
  }                                                                \
  GrB_Info GxB_Scalar_extractElement_##T(ctype* x, GrB_Scalar s) { \
    return GrB_Scalar_extractElement_##T(x, s);                    \
  }
GB_FOR_REAL_C_TYPES(DEFINE)
#undef DEFINE

#define DEFINE(Kind)                                                                      \
  GrB_Info GxB_##Kind##_apply_BinaryOp1st(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum, \
                                          GrB_BinaryOp op, GrB_Scalar x, GrB_##Kind A,    \
                                          GrB_Descriptor desc) {                          \
    return GrB_##Kind##_apply_BinaryOp1st_Scalar(C, M, accum, op, x, A, desc);            \
  }                                                                                       \
  GrB_Info GxB_##Kind##_apply_BinaryOp2nd(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum, \
                                          GrB_BinaryOp op, GrB_##Kind A, GrB_Scalar y,    \
                                          GrB_Descriptor desc) {                          \
    return GrB_##Kind##_apply_BinaryOp2nd_Scalar(C, M, accum, op, A, y, desc);            \
  }                                                                                       \
  GrB_Info GxB_##Kind##_iso(bool* iso, GrB_##Kind A) {                                    \
    return answer(__func__, iso, as_matrix(A), is_iso);                                   \
  }
DEFINE(Vector)
DEFINE(Matrix)
#undef DEFINE

#define DEFINE(Kind)                                           \
  GrB_Info GxB_##Kind##_type_name(char* name, GrB_##Kind A) {  \
    return answer(__func__, name, as_matrix(A), element_type); \
  }
DEFINE(Scalar)
DEFINE(Vector)
DEFINE(Matrix)
#undef DEFINE

// The type `which` of an operator, as a handle or as a name.
#define DEFINE(Kind, which, suffix, Assign)                                           \
  GrB_Info GxB_##Kind##_##which##type##suffix(Assign place, GrB_##Kind op) {          \
    return answer(__func__, place, op, [](auto& object) { return object.op.which; }); \
  }
DEFINE(UnaryOp, x, , GrB_Type*)
DEFINE(UnaryOp, z, , GrB_Type*)
DEFINE(UnaryOp, x, _name, char*)
DEFINE(UnaryOp, z, _name, char*)
DEFINE(BinaryOp, x, , GrB_Type*)
DEFINE(BinaryOp, y, , GrB_Type*)
DEFINE(BinaryOp, z, , GrB_Type*)
DEFINE(BinaryOp, x, _name, char*)
DEFINE(BinaryOp, y, _name, char*)
DEFINE(BinaryOp, z, _name, char*)
DEFINE(IndexUnaryOp, x, _name, char*)
DEFINE(IndexUnaryOp, y, _name, char*)
DEFINE(IndexUnaryOp, z, _name, char*)

GrB_Info GxB_SelectOp_xtype(GrB_Type* type, GxB_SelectOp op) {
  return answer(__func__, type, op, [](auto& object) { return object.x; });
}

GrB_Info GxB_SelectOp_ttype(GrB_Type* type, GxB_SelectOp op) {
  return answer(__func__, type, op, [](auto& object) { return object.thunk; });
}

GrB_Info GxB_Type_name(char* name, GrB_Type type) {
  return answer(__func__, name, type, [](auto& object) { return object.type; });
}

GrB_Info GxB_Type_size(size_t* size, GrB_Type type) {
  return answer(__func__, size, type, [](auto& object) { return object.type->size; });
}

GrB_Info GxB_deserialize_type_name(char* name, const void* blob, GrB_Index size) {
  return GxB_Serialized_get_String(blob, name, GxB_JIT_C_NAME, size);
}

GrB_Info GxB_Monoid_operator(GrB_BinaryOp* op, GrB_Monoid monoid) {
  return answer(__func__, op, monoid, [](auto& object) { return object.op_handle; });
}

GrB_Info GxB_Monoid_identity(void* identity, GrB_Monoid monoid) {
  return answer(__func__, identity, monoid, [](auto& object) { return identity_of(object); });
}

GrB_Info GxB_Monoid_terminal(bool* has_terminal, void* terminal, GrB_Monoid monoid) {
  return answer(__func__, has_terminal, monoid, [&](auto& object) {
    require(terminal, "the place for the terminal");
    const std::optional<Value> value = terminal_of(object);
    if (value) give(terminal, *value);
    return value.has_value();
  });
}

GrB_Info GxB_Semiring_add(GrB_Monoid* add, GrB_Semiring semiring) {
  return answer(__func__, add, semiring, [](auto& object) { return object.add_handle; });
}

GrB_Info GxB_Semiring_multiply(GrB_BinaryOp* multiply, GrB_Semiring semiring) {
  return answer(__func__, multiply, semiring, [](auto& object) { return object.multiply_handle; });
}

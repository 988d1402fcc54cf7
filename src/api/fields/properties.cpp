// GrB_get and GrB_set.

#include "api/fields/requests.hpp"
#include "api/guard.hpp"

using namespace tessera;

#define DEFINE_FOR(Handle, Kind, INT)                                              \
  GrB_Info Handle##_get_Scalar(Handle object, GrB_Scalar value, int field) {       \
    return get_scalar({object, owner::Kind, field}, value);                        \
  }                                                                                \
  GrB_Info Handle##_get_String(Handle object, char* value, int field) {            \
    return get_text({object, owner::Kind, field}, value);                          \
  }                                                                                \
  GrB_Info Handle##_get_##INT(Handle object, int32_t* value, int field) {          \
    return get_number({object, owner::Kind, field}, value);                        \
  }                                                                                \
  GrB_Info Handle##_get_SIZE(Handle object, size_t* value, int field) {            \
    return get_size({object, owner::Kind, field}, value);                          \
  }                                                                                \
  GrB_Info Handle##_get_VOID(Handle object, void* value, int field) {              \
    return get_opaque({object, owner::Kind, field}, value);                        \
  }                                                                                \
  GrB_Info Handle##_set_Scalar(Handle object, GrB_Scalar value, int field) {       \
    return set_scalar({object, owner::Kind, field}, value);                        \
  }                                                                                \
  GrB_Info Handle##_set_String(Handle object, char* value, int field) {            \
    return set_text({object, owner::Kind, field}, value);                          \
  }                                                                                \
  GrB_Info Handle##_set_##INT(Handle object, int32_t value, int field) {           \
    return set_number({object, owner::Kind, field}, value);                        \
  }                                                                                \
  GrB_Info Handle##_set_VOID(Handle object, void* value, int field, size_t size) { \
    return set_opaque({object, owner::Kind, field}, {value, size});                \
  }
#define DEFINE(prefix, Kind, INT) DEFINE_FOR(prefix##_##Kind, Kind, INT)
GB_FOR_PROPERTY_OWNERS(DEFINE)

namespace {

template <class Assign>
GrB_Info get_of_blob(GrB_Info (*get)(const Request&, Assign), const void* blob, size_t size,
                     int field, Assign value) {
  BlobObject object;
  const GrB_Info info =
      guarded("GrB_get", nullptr, [&] { object.parts = checked_parts(blob, size); });
  return info == GrB_SUCCESS ? get({&object, owner::Serialized, field}, value) : info;
}

}  // namespace

GrB_Info GxB_Serialized_get_Scalar(const void* blob, GrB_Scalar value, int field, size_t size) {
  return get_of_blob(get_scalar, blob, size, field, value);
}

GrB_Info GxB_Serialized_get_String(const void* blob, char* value, int field, size_t size) {
  return get_of_blob(get_text, blob, size, field, value);
}

GrB_Info GxB_Serialized_get_INT32(const void* blob, int32_t* value, int field, size_t size) {
  return get_of_blob(get_number, blob, size, field, value);
}

GrB_Info GxB_Serialized_get_SIZE(const void* blob, size_t* value, int field, size_t size) {
  return get_of_blob(get_size, blob, size, field, value);
}

GrB_Info GxB_Serialized_get_VOID(const void* blob, void* value, int field, size_t size) {
  return get_of_blob(get_opaque, blob, size, field, value);
}

#include "support/properties.hpp"

#include "support/library.hpp"

namespace support {
namespace {

template <class Handle, class... Arguments>
auto bound(GrB_Info (*function)(Handle, Arguments...), Handle object) {
  return [=](Arguments... arguments) { return function(object, arguments...); };
}

}  // namespace

#define FROM(Handle, INT)                               \
  Fields::Fields(Handle object)                         \
      : get_Scalar(bound(Handle##_get_Scalar, object)), \
        get_String(bound(Handle##_get_String, object)), \
        get_INT32(bound(Handle##_get_##INT, object)),   \
        get_SIZE(bound(Handle##_get_SIZE, object)),     \
        get_VOID(bound(Handle##_get_VOID, object)),     \
        set_Scalar(bound(Handle##_set_Scalar, object)), \
        set_String(bound(Handle##_set_String, object)), \
        set_INT32(bound(Handle##_set_##INT, object)),   \
        set_VOID(bound(Handle##_set_VOID, object)) {}
#define FROM_OWNER(prefix, Kind, INT) FROM(prefix##_##Kind, INT)
GB_FOR_PROPERTY_OWNERS(FROM_OWNER)

int32_t Fields::number(int field) const {
  int32_t value = 0;
  must(get_INT32(&value, field));

  GrB_Scalar scalar = nullptr;
  double in_scalar = 0;
  must(GrB_Scalar_new(&scalar, GrB_FP64));
  must(get_Scalar(scalar, field));
  must(GrB_Scalar_extractElement_FP64(&in_scalar, scalar));
  GrB_Scalar_free(&scalar);

  EXPECT_EQ(in_scalar, value) << "field " << field;
  return value;
}

std::string Fields::text(int field) const {
  size_t size = 0;
  must(get_SIZE(&size, field));

  std::string room(size + 1, '#');
  must(get_String(room.data(), field));
  EXPECT_EQ(room.find('\0') + 1, size) << "field " << field;
  EXPECT_EQ(room.back(), '#') << "field " << field;
  return room.substr(0, room.find('\0'));
}

}  // namespace support

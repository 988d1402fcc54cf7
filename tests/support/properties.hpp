// GrB_get and GrB_set for an object of any kind, as the polymorphic names are absent from C++.

#pragma once

#include <functional>
#include <string>

#include "GraphBLAS.h"

namespace support {

class Fields {
 public:
#define FROM(prefix, Kind, INT) Fields(prefix##_##Kind object);
  GB_FOR_PROPERTY_OWNERS(FROM)
#undef FROM

  // Reads it both as a C value and into a scalar, which must agree.
  int32_t number(int field) const;

  // Reads it into just the room that the library asks for, which must be no more than it needs.
  std::string text(int field) const;

  GrB_Info set(int field, int32_t value) const {
    return set_INT32(value, field);
  }
  GrB_Info set(int field, std::string value) const {
    return set_String(value.data(), field);
  }

  std::function<GrB_Info(GrB_Scalar, int)> get_Scalar;
  std::function<GrB_Info(char*, int)> get_String;
  std::function<GrB_Info(int32_t*, int)> get_INT32;
  std::function<GrB_Info(size_t*, int)> get_SIZE;
  std::function<GrB_Info(void*, int)> get_VOID;
  std::function<GrB_Info(GrB_Scalar, int)> set_Scalar;
  std::function<GrB_Info(char*, int)> set_String;
  std::function<GrB_Info(int32_t, int)> set_INT32;
  std::function<GrB_Info(void*, int, size_t)> set_VOID;
};

}  // namespace support

#pragma once

// Reading and writing a field as each of the types that the C functions have for it.

#include "api/fields/fields.hpp"

namespace tessera {

// The object and the field that a call names. The handle is not checked yet.
struct Request {
  void* handle;
  unsigned owner;
  int field;

  template <class T>
  const Field<T>* find() const {
    return find_field<T>(owner, field);
  }
};

GrB_Info get_number(const Request& request, int32_t* value);
GrB_Info get_real(const Request& request, double* value);
GrB_Info get_text(const Request& request, char* value);
GrB_Info get_text_address(const Request& request, const char** value);
GrB_Info get_opaque(const Request& request, void* value);
GrB_Info get_size(const Request& request, size_t* value);
GrB_Info get_scalar(const Request& request, GrB_Scalar value);

GrB_Info set_number(const Request& request, int32_t value);
GrB_Info set_real(const Request& request, double value);
GrB_Info set_text(const Request& request, const char* value);
GrB_Info set_opaque(const Request& request, Opaque value);
GrB_Info set_scalar(const Request& request, GrB_Scalar value);

}  // namespace tessera

#pragma once

#include "api/c_values.hpp"

namespace tessera {

// A scalar that an operation is given: a C value, a user-defined one by address, or a GrB_Scalar.
// It refers to the argument, so it must not outlive the call.
class ScalarArgument {
 public:
  ScalarArgument(GrB_Scalar handle) : handle_(handle), is_handle_(true) {}

  template <class T>
  ScalarArgument(const T& value) : value_(value_in(value)) {}

  // Its value in its own type, which can be cast to `expected`; or none if a GrB_Scalar is empty.
  std::optional<Value> find(const Type* expected, const char* user) const;

  // The same cast to `expected`. Having no value is GrB_EMPTY_OBJECT.
  Value as(const Type* expected, const char* user) const;

  // For an operator that does not read it.
  void require_value() const;

 private:
  ValuesIn value_{};
  GrB_Scalar handle_ = nullptr;
  bool is_handle_ = false;
};

}  // namespace tessera

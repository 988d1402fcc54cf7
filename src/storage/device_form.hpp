#pragma once

#include <cstddef>

namespace tessera {

// A pattern, or its values, in the memory of devices. Only the module that made it knows more.
class DeviceForm {
 public:
  virtual ~DeviceForm() = default;
  virtual size_t bytes() const = 0;
};

}  // namespace tessera

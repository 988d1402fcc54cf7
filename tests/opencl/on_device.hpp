#pragma once

#include "support/objects.hpp"

namespace support {

// Runs a test with every operation offered to the devices.
class OnDevice : public Library {
 protected:
  void SetUp() override {
    Library::SetUp();
    force({{"device", "opencl"}, {"offload", "always"}});
  }

  static size_t device_count() {
    char description[8];
    size_t count = 0;
    while (tessera_device(count, description, sizeof description) == GrB_SUCCESS) ++count;
    return count;
  }
};

}  // namespace support

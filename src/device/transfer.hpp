#pragma once

// Matrices on their way to the devices, and back. A copy there is a derived form of the host's.

#include "device/interface.hpp"
#include "storage/layouts.hpp"

namespace tessera::device {

// A result that is on the devices alone, and the layouts that it may have on the host.
struct Offloaded {
  Resident resident;
  Layouts layouts;
};

using OffloadedPtr = std::shared_ptr<const Offloaded>;

// Throws a std::runtime_error if the matrix does not suit a device.
Resident uploaded(const Matrix& A, bool with_values);

// Nothing if the devices lack the room to count them.
std::optional<Index> entries_of(const Offloaded& A);

// These fail with GrB_OUT_OF_MEMORY, or with GrB_PANIC if a device has broken down.
Matrix downloaded(const Offloaded& A);
void wait_for_devices();

}  // namespace tessera::device

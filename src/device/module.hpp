#pragma once

// Loading the OpenCL module, and reaching it.

#include "device/interface.hpp"

namespace tessera::device {

// Opens the devices, if the settings ask for that. Fails with GrB_INVALID_VALUE and the cause.
void follow_settings();

// Whether operations are to be offered to the devices. In a forked child they never are.
bool is_on();

// Once it has been on. In a forked child, whose driver has lost its threads, it fails.
Backend& backend();

// Lets the devices finish, and frees the memory that they keep for reuse.
void wind_down() noexcept;

// Fails with GrB_INVALID_VALUE if there are none.
std::vector<std::string> describe_devices();

}  // namespace tessera::device

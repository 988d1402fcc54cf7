#pragma once

// Built programs on disk. The key is all that a program was built from. Whatever goes wrong here
// only means that it is built again.

#include <string>

namespace tessera::opencl {

bool keeps_binaries();

// Empty if there is none that is whole.
std::string load_binary(const std::string& key);

void save_binary(const std::string& key, const std::string& binary);

}  // namespace tessera::opencl

#pragma once

// The profile that `tessera tune` leaves for this machine. docs/tuning.md has its format.

#include <span>
#include <string>

namespace tessera {

// Empty if TESSERA_PROFILE is "none", or if the user has no home.
std::string profile_path();

// Puts the defaults in use, and over them the file if it is sound and from this CPU. Otherwise it
// prints one warning, unless there is simply no file at the usual place.
void load_profile();

// Writes the constants as those of this CPU under the active instruction set, and makes the folder
// if need be. The file is replaced whole or not at all.
void save_profile(const char* path, std::span<const char* const> names, const double* values);

}  // namespace tessera

#pragma once

namespace tessera {

// Whether Linux lets a program use ISA 3.1 and the MMA unit. False on other architectures.
bool has_power10_features();

}  // namespace tessera

// Reads a vector or matrix of Tessera's through the iterators' macros.

#pragma once

#include "programs/program.hpp"

namespace programs {

// Appends the entries in the order that they are stored in, and gives the GrB_Info.
int read_by_iterator(void* object, const Check& check, model::Entries& entries);

}  // namespace programs

#pragma once

#include "api/handles.hpp"

namespace tessera {

// The name by which programs know a predefined object. Of several, one with the prefix GrB_.
const char* identifier_of(const Header& object);

// What a NULL descriptor stands for.
GrB_Descriptor default_descriptor();

}  // namespace tessera

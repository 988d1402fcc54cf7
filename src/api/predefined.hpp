#pragma once

#include "api/handles.hpp"

namespace tessera {

// The name by which programs know a predefined object. Of several, one with the prefix GrB_.
const char* identifier_of(const Header& object);

// The handle of any type, also of a user-defined one.
GrB_Type handle_of(const Type* type);

// What a NULL descriptor stands for.
GrB_Descriptor default_descriptor();

}  // namespace tessera

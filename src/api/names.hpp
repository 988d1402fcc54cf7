#pragma once

// The GrB_NAME of objects, and the C names of types and operators. A name that is not set is "".

#include "api/handles.hpp"

namespace tessera {

inline const char* or_empty(const char* text) {
  return text != nullptr ? text : "";
}

const char* name_of(const Header& object);
const char* name_of(const Type* type);

const char* c_name_of(const Header& op);
const char* c_name_of(const Type* type);

// These copy the name, and leave the old one if they fail. Types and algebraic objects take each
// name once, and then give GrB_ALREADY_SET.
void set_name(Header& object, const char* name);
void set_c_name(Header& object, const char* name);

// The C source of a type or an operator, which is also set only once.
const char* source_of(const Header& object);
void set_source(Header& object, const char* source);

// Puts a copy of the text, or null if it is empty, in place of an allocated one.
void replace_text(char*& place, const char* text);

}  // namespace tessera

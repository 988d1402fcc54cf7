#pragma once

#include "api/handles.hpp"

namespace tessera {

// `field` is a GrB_Desc_Field.
int get_descriptor_field(const Descriptor& descriptor, int field);
void set_descriptor_field(Descriptor& descriptor, int field, int value);

}  // namespace tessera

#pragma once

#include "io/blob/parts.hpp"

namespace tessera::io {

// From a value of GxB_COMPRESSION. An unknown method or level stands for the default one.
int32_t checked_method(int method);

// An array's blocks; none if it is better left raw.
List<Bytes> compress(ByteSpan array, int32_t method);

}  // namespace tessera::io

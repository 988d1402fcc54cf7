#pragma once

#include "io/text/text.hpp"

namespace tessera::io {

// Of one member or several. Their checksums are verified. `name` is the file's, for a refusal.
Content gunzip(const char* name, std::string_view packed);

// As one member. Members that follow each other are a gzip file too.
Content gzip(std::string_view plain);

}  // namespace tessera::io

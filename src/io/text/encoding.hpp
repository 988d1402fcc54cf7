#pragma once

#include "io/text/file_kind.hpp"
#include "io/text/text.hpp"

namespace tessera::io {

// A text as UTF-8. One in bytes that are not UTF-8 is taken for Windows-1252, as spreadsheets save
// it.
Content as_utf8(const char* name, FileKind kind, Content content);

}  // namespace tessera::io

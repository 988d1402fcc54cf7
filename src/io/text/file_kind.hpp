#pragma once

#include <string_view>

namespace tessera::io {

// A text that is not in wide characters is UTF-8, or perhaps in a code page.
enum class FileKind { gzip, blob, text, utf16_le, utf16_be, utf32_le, utf32_be };

// Judged by the first bytes. Any other kind is refused, with its name if that is known.
FileKind kind_of_file(const char* name, std::string_view start);

}  // namespace tessera::io

#include "io/text/file_kind.hpp"

#include <cstring>

#include "io/common/blob_header.hpp"
#include "io/text/text.hpp"

namespace tessera::io {
namespace {

using namespace std::string_view_literals;

constexpr size_t bytes_looked_at = 1024;

struct Marked {
  std::string_view mark;
  FileKind kind;
};

constexpr Marked marked_kinds[] = {
    {"\x1F\x8B"sv, FileKind::gzip},         {"\xFF\xFE\0\0"sv, FileKind::utf32_le},
    {"\0\0\xFE\xFF"sv, FileKind::utf32_be}, {"\xFF\xFE"sv, FileKind::utf16_le},
    {"\xFE\xFF"sv, FileKind::utf16_be},
};

struct Foreign {
  size_t offset;
  std::string_view mark;
  const char* what;
};

constexpr Foreign foreign_kinds[] = {
    {0, "PK\3\4"sv, "a zip archive or a workbook: unpack it, or save the sheet as CSV"},
    {0, "\xD0\xCF\x11\xE0"sv, "a workbook: save the sheet as CSV"},
    {4, "1AY&SY"sv, "compressed with bzip2: unpack it first"},
    {0, "\xFD\x37zXZ"sv, "compressed with xz: unpack it first"},
    {0, "\x28\xB5\x2F\xFD"sv, "compressed with Zstandard: unpack it first"},
    {257, "ustar\0"sv, "a tar archive: unpack it first"},
    {257, "ustar  \0"sv, "a tar archive: unpack it first"},
};

// A blob has no mark, but neither text nor packed data has such a version and size of value.
bool is_blob(std::string_view start) {
  BlobHeader header;
  if (start.size() < offsetof(BlobHeader, array_bytes)) return false;

  std::memcpy(static_cast<void*>(&header), start.data(), offsetof(BlobHeader, array_bytes));
  const auto version = static_cast<uint32_t>(header.version);
  return version >= GxB_VERSION(5, 0, 0) && version < GxB_VERSION(100, 0, 0) &&
         header.value_size > 0 && header.value_size <= UINT32_MAX && header.size >> 48 == 0;
}

// Without a byte-order mark, it shows in the zeros beside the first two letters.
bool is_utf16(std::string_view start, size_t high_byte) {
  return start.size() >= 4 && start[high_byte] == 0 && start[2 + high_byte] == 0 &&
         start[1 - high_byte] != 0 && start[3 - high_byte] != 0;
}

}  // namespace

FileKind kind_of_file(const char* name, std::string_view start) {
  if (is_blob(start)) return FileKind::blob;

  for (const Marked& marked : marked_kinds) {
    if (start.starts_with(marked.mark)) return marked.kind;
  }
  for (const Foreign& foreign : foreign_kinds) {
    if (start.substr(std::min(foreign.offset, start.size())).starts_with(foreign.mark))
      reject_file(name, "the file is %s", foreign.what);
  }

  if (is_utf16(start, 1)) return FileKind::utf16_le;
  if (is_utf16(start, 0)) return FileKind::utf16_be;
  if (start.substr(0, bytes_looked_at).find('\0') != std::string_view::npos)
    reject_file(name, "the file is binary, and not a whole blob");
  return FileKind::text;
}

}  // namespace tessera::io

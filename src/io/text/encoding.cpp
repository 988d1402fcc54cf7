#include "io/text/encoding.hpp"

#include <iconv.h>

#include <atomic>
#include <cerrno>
#include <cstring>

#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

const char* encoding_of(FileKind kind) {
  switch (kind) {
    case FileKind::utf16_le: return "UTF-16LE";
    case FileKind::utf16_be: return "UTF-16BE";
    case FileKind::utf32_le: return "UTF-32LE";
    case FileKind::utf32_be: return "UTF-32BE";
    default: return "UTF-8";
  }
}

bool is_ascii(std::string_view text) {
  std::atomic<bool> is_plain = true;
  const auto look = [&](Range range) {
    uint8_t bits = 0;
    for (const char letter : text.substr(range.begin, range.size())) bits |= letter;
    if (bits > 0x7F) is_plain = false;
  };
  parallel_for(text.size(), look, 0.1);
  return is_plain;
}

// Converts as far as the text is valid, and returns whether that was all of it.
bool convert(const char* name, const char* encoding, Content& from, Content& to) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(opened) == -1)
    reject_file(name, "cannot convert from %s: %s", encoding, std::strerror(errno));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  constexpr size_t longest_letter = 4;
  char* unread = from.buffer.data();
  to.size = 0;

  for (size_t left = from.size; left > 0;) {
    to.reserve(left + left / 8 + longest_letter);
    char* free = to.end();
    size_t room = to.room();

    const bool has_stopped = iconv(opened, &unread, &left, &free, &room) == static_cast<size_t>(-1);
    to.size = free - to.buffer.data();
    if (has_stopped && errno != E2BIG) return false;
  }
  return true;
}

// Word processors and spreadsheets put these in place of a space and a hyphen.
Content without_lookalikes(Content text) {
  constexpr std::pair<std::string_view, char> lookalikes[] = {{"\xC2\xA0", ' '},
                                                              {"\xE2\x88\x92", '-'}};

  std::string_view unread = text.view();
  for (text.size = 0; !unread.empty(); ++text.size) {
    std::pair<std::string_view, char> letter = {unread.substr(0, 1), unread[0]};
    for (const auto& lookalike : lookalikes) {
      if (unread.starts_with(lookalike.first)) letter = lookalike;
    }
    *text.end() = letter.second;
    unread.remove_prefix(letter.first.size());
  }
  return text;
}

}  // namespace

Content as_utf8(const char* name, FileKind kind, Content content) {
  if (kind == FileKind::text && is_ascii(content.view())) return content;

  Content converted;
  bool is_valid = convert(name, encoding_of(kind), content, converted);

  // A byte-order mark rules out a code page.
  if (!is_valid && kind == FileKind::text && !content.view().starts_with("\xEF\xBB\xBF"))
    is_valid = convert(name, "CP1252", content, converted);
  if (is_valid) return without_lookalikes(std::move(converted));

  converted.reserve(1);
  converted.buffer[converted.size++] = '?';
  const Text valid_part(name, std::move(converted));
  valid_part.reject(&valid_part.all().back(), "the text is not valid %s: save it as UTF-8",
                    encoding_of(kind));
}

}  // namespace tessera::io

#include "io/line_reader.hpp"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "runtime/error.hpp"

namespace tessera::io {
namespace {

constexpr size_t longest_line = size_t{1} << 20;
constexpr unsigned zlib_buffer_size = 1U << 16;

// A longer path loses its beginning, so that the cause still fits in the message.
constexpr size_t longest_shown_path = error_text_size / 2;

bool ends_line(char letter) {
  return letter == '\n' || letter == '\r';
}

}  // namespace

void LineReader::Close::operator()(gzFile_s* file) const {
  gzclose(file);
}

LineReader::LineReader(const char* path)
    : path_(path), buffer_(longest_line), file_(gzopen(path, "rbe")) {
  if (!file_) reject("cannot open the file: %s", std::strerror(errno));
  gzbuffer(file_.get(), zlib_buffer_size);

  read_more();
  skip_byte_order_mark();
}

std::optional<std::string_view> LineReader::next() {
  if (unread_.empty()) read_more();
  if (after_carriage_return_ && unread_.starts_with('\n')) unread_.remove_prefix(1);

  size_t length = 0;
  do {
    while (length < unread_.size() && !ends_line(unread_[length])) ++length;
  } while (length == unread_.size() && read_more());
  if (unread_.empty()) return std::nullopt;

  const std::string_view line = unread_.substr(0, length);
  after_carriage_return_ = unread_.substr(length).starts_with('\r');
  unread_.remove_prefix(std::min(length + 1, unread_.size()));
  ++line_number_;
  return line;
}

void LineReader::reject(const char* format, ...) const {
  char cause[error_text_size];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);

  const size_t hidden = path_.size() - std::min(path_.size(), longest_shown_path);
  const char* ellipsis = hidden > 0 ? "..." : "";
  const char* path = path_.data() + hidden;
  if (line_number_ == 0) fail(GrB_INVALID_VALUE, "%s%s: %s", ellipsis, path, cause);
  fail(GrB_INVALID_VALUE, "%s%s:%zu: %s", ellipsis, path, line_number_, cause);
}

// Moves the unread text to the front of the buffer and adds to it. False at the end of the file.
bool LineReader::read_more() {
  const size_t kept = unread_.size();
  if (kept == buffer_.size()) {
    ++line_number_;
    reject("the line is longer than %zu bytes", longest_line);
  }
  if (kept > 0) std::memmove(buffer_.data(), unread_.data(), kept);

  const auto room = static_cast<unsigned>(buffer_.size() - kept);
  const int added = gzread(file_.get(), buffer_.data() + kept, room);
  if (added <= 0) check_stream();

  unread_ = {buffer_.data(), kept + static_cast<size_t>(std::max(added, 0))};
  return added > 0;
}

void LineReader::check_stream() {
  const int system_error = errno;
  int status = Z_OK;
  gzerror(file_.get(), &status);

  switch (status) {
    case Z_OK: return;
    case Z_ERRNO: reject("cannot read the file: %s", std::strerror(system_error));
    case Z_BUF_ERROR: reject("the gzip data ends early: the file is truncated");
    case Z_MEM_ERROR: fail(GrB_OUT_OF_MEMORY, "out of memory: no room to read a file");
    default: reject("the gzip data is corrupt");
  }
}

void LineReader::skip_byte_order_mark() {
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  while (unread_.starts_with(utf8_mark)) unread_.remove_prefix(utf8_mark.size());

  if (unread_.starts_with("\xFF\xFE") || unread_.starts_with("\xFE\xFF")) {
    reject("the text is UTF-16 or UTF-32; save it as UTF-8 or ASCII");
  }
}

}  // namespace tessera::io

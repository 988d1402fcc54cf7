#include "io/text/text.hpp"

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <numeric>
#include <optional>

#include "runtime/error.hpp"
#include "runtime/lock.hpp"
#include "runtime/os/c_locale.hpp"
#include "runtime/threads.hpp"
#include "runtime/topology.hpp"

namespace tessera::io {
namespace {

constexpr double nanoseconds_per_byte = 1.5;

// A longer name loses its beginning, so that the cause still fits in the message.
constexpr size_t longest_shown_name = error_text_size / 3;

// Line 0 stands for the whole file.
[[noreturn]] void fail_at(std::string_view name, size_t line, const char* cause) {
  const size_t hidden = name.size() - std::min(name.size(), longest_shown_name);
  const char* ellipsis = hidden > 0 ? "..." : "";
  if (line == 0) fail(GrB_INVALID_VALUE, "%s%s: %s", ellipsis, name.data() + hidden, cause);
  fail(GrB_INVALID_VALUE, "%s%s:%zu: %s", ellipsis, name.data() + hidden, line, cause);
}

}  // namespace

// The system may grant more memory than it has, and kill the process when that is touched.
void Content::reserve(size_t more) {
  if (more <= room()) return;

  const size_t installed = topology().memory_bytes;
  if (installed > 0 && size + more > installed / 2)
    fail(GrB_OUT_OF_MEMORY, "out of memory: the file would take over half of this machine's");

  Content larger(size + more);
  copy_bytes(larger.buffer.data(), buffer.data(), size);
  buffer = std::move(larger.buffer);
}

void reject_file(const char* name, const char* format, ...) {
  char cause[error_text_size];
  va_list arguments;
  va_start(arguments, format);
  format_text(cause, sizeof cause, format, arguments);
  va_end(arguments);
  fail_at(name, 0, cause);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line(text.begin(), std::ranges::find_if(text, ends_line));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(text.size(), 1));
  return line;
}

size_t count_line_ends(std::string_view text) {
  if (text.empty()) return 0;

  constexpr size_t run = 224;  // whose count fits in a byte
  const char* const letters = text.data();
  size_t total = ends_line(text.back());

  for (size_t first = 0; first < text.size() - 1; first += run) {
    uint8_t count = 0;
    for (size_t k = first; k < std::min(first + run, text.size() - 1); ++k)
      count += (letters[k] == '\n') | ((letters[k] == '\r') & (letters[k + 1] != '\n'));
    total += count;
  }
  return total;
}

Text::Text(const char* name, Content content) : name_(name), content_(std::move(content)) {
  // MS-DOS marks the end of a file so.
  if (content_.view().ends_with('\x1A')) --content_.size;

  const bool lacks_ending = content_.size == 0 || !ends_line(content_.view().back());
  std::memset(content_.end(), '\n', Content::padding);
  all_ = {content_.buffer.data(), content_.size + (lacks_ending ? 1 : 0)};

  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (all_.starts_with(byte_order_mark)) all_.remove_prefix(byte_order_mark.size());
}

size_t Text::line_at(const char* place) const {
  // Counting up to and with the place tells the halves of a CRLF from two endings.
  const std::string_view start = all_.substr(0, place - all_.data() + 1);
  const size_t left_out = gap_.lines > 0 && place >= gap_.place ? gap_.lines : 0;
  return left_out + count_line_ends(start) + (ends_line(start.back()) ? 0 : 1);
}

void Text::reject(const char* place, const char* format, ...) const {
  char cause[error_text_size];
  va_list arguments;
  va_start(arguments, format);
  format_text(cause, sizeof cause, format, arguments);
  va_end(arguments);
  fail_at(name_, line_at(place), cause);
}

Pieces::Pieces(std::string_view lines, size_t shortest_line) {
  const Chunks chunks(lines.size(), nanoseconds_per_byte);
  threads_ = chunks.threads();

  std::string_view rest = lines;
  for (size_t chunk = 0; !rest.empty(); ++chunk) {
    const char* const begin = rest.data();
    const char* const last = lines.data() + chunks[chunk].end - 1;
    if (last < begin) continue;

    rest.remove_prefix(last - begin);
    take_line(rest);
    pieces_.emplace_back(begin, rest.data());
  }

  lines_before_.resize(count() + 1);
  run([&](size_t piece) {
    lines_before_[piece + 1] =
        std::min(count_line_ends(pieces_[piece]), pieces_[piece].size() / shortest_line);
  });
  std::partial_sum(lines_before_.begin(), lines_before_.end(), lines_before_.begin());
}

void Pieces::run(FunctionRef<void(size_t piece)> body) const {
  Lock lock;
  std::atomic<size_t> failed = count();
  std::optional<Error> failure;

  run_tasks(count(), threads_, Schedule::dynamic, [&](size_t piece, int /*thread*/) {
    try {
      if (piece < failed) body(piece);
    } catch (const Error& error) {
      const std::lock_guard guard(lock);
      if (piece > failed) return;
      failed = piece;
      failure = error;
    }
  });
  if (failure) fail(failure->code, "%s", failure->text);
}

}  // namespace tessera::io

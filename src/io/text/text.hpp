#pragma once

// A file's text in memory: its lines, and refusals that name one.

#include <string_view>

#include "runtime/function_ref.hpp"
#include "runtime/index.hpp"
#include "runtime/memory.hpp"

namespace tessera::io {

// Some bytes, with room after them for a line feed and what a parser may read beyond that.
struct Content {
  static constexpr size_t padding = 16;

  Content() : Content(0) {}
  explicit Content(size_t room) : buffer(room + padding) {}

  Buffer<char> buffer;
  size_t size = 0;

  std::string_view view() const { return {buffer.data(), size}; }
  char* end() { return buffer.data() + size; }
  size_t room() const { return buffer.size() - padding - size; }

  // Makes room for so many more. Fails with GrB_OUT_OF_MEMORY if the machine could not hold them.
  void reserve(size_t more);
};

// Fails with GrB_INVALID_VALUE, naming the file.
[[noreturn]] [[gnu::format(printf, 2, 3)]] void reject_file(const char* name, const char* format,
                                                            ...);

inline bool ends_line(char letter) {
  return letter == '\n' || letter == '\r';
}

// Takes the first line off `text`, and returns it without its ending: LF, CRLF or CR.
std::string_view take_line(std::string_view& text);

size_t count_line_ends(std::string_view text);

class Text {
 public:
  // The content is UTF-8, and `name` must outlive this.
  Text(const char* name, Content content);

  const char* name() const { return name_; }

  // Without a byte-order mark. The last line has an ending too.
  std::string_view all() const { return all_; }

  // Says that so many lines of the file come before this place, though the text lacks them.
  void note_gap(const char* place, size_t lines) { gap_ = {place, lines}; }

  // Of a place in the text, from 1.
  size_t line_at(const char* place) const;

  // Fails with GrB_INVALID_VALUE, naming the file and the line that has this place.
  [[noreturn]] [[gnu::format(printf, 3, 4)]] void reject(const char* place, const char* format,
                                                         ...) const;

 private:
  const char* name_;
  Content content_;
  std::string_view all_;

  struct {
    const char* place = nullptr;
    size_t lines = 0;
  } gap_;
};

// Whole lines of a text, cut up for the threads.
class Pieces {
 public:
  // A line that counts has at least `shortest_line` bytes, with its ending.
  Pieces(std::string_view lines, size_t shortest_line);

  size_t count() const { return pieces_.size(); }
  std::string_view operator[](size_t piece) const { return pieces_[piece]; }

  // No more lines than this come before a piece. It may be the one after the last.
  Index most_lines_before(size_t piece) const { return lines_before_[piece]; }

  // If several fail, the failure is that of the first.
  void run(FunctionRef<void(size_t piece)> body) const;

 private:
  int threads_;
  List<std::string_view> pieces_;
  List<Index> lines_before_;
};

}  // namespace tessera::io

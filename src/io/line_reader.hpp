#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "runtime/memory.hpp"

struct gzFile_s;

namespace tessera::io {

// The lines of a text file, plain or gzipped. They may end in LF, CRLF or CR, and the last in
// nothing. A UTF-8 byte-order mark is dropped.
class LineReader {
 public:
  // `path` must outlive the reader.
  explicit LineReader(const char* path);

  // The next line without its ending, valid until the next call; nothing at the end of the file.
  std::optional<std::string_view> next();

  // Fails with GrB_INVALID_VALUE, naming the file and the latest line.
  [[noreturn]] [[gnu::format(printf, 2, 3)]] void reject(const char* format, ...) const;

 private:
  struct Close {
    void operator()(gzFile_s* file) const;
  };

  bool read_more();
  void check_stream();
  void skip_byte_order_mark();

  std::string_view path_;
  Buffer<char> buffer_;
  std::unique_ptr<gzFile_s, Close> file_;
  std::string_view unread_;
  size_t line_number_ = 0;
  bool after_carriage_return_ = false;
};

}  // namespace tessera::io

#pragma once

#include <zlib.h>

#include <memory>
#include <string>

#include "mpi/failure.hpp"

namespace tessera::mpi {

// Reads runs of whole lines from a Matrix Market file, plain or gzipped, from its start to its end.
// A gzipped one has to be unpacked as far as it is skipped.
class MarketFile {
 public:
  // Reads the header. A file of another kind gives GrB_NOT_IMPLEMENTED.
  explicit MarketFile(const char* path);

  uint64_t stored_bytes() const { return stored_bytes_; }

  // The header, and then the lines that start in this range of the body's bytes. It lasts until the
  // next call, whose range must come later.
  const std::string& header_and_lines(uint64_t first, uint64_t count);

  // Whether that came to the end.
  bool has_ended() const { return has_ended_; }

 private:
  struct Close {
    void operator()(gzFile file) const { gzclose(file); }
  };

  void read_header();
  [[noreturn]] void refuse_kind() const;

  // EOF at the end.
  int next_letter();

  // Reads to the end of the line, if `last`, the letter before, has not ended it. Gives those
  // letters.
  std::string finish_line(int last);

  void check_stream() const;

  const char* path_;
  std::unique_ptr<gzFile_s, Close> file_;
  uint64_t stored_bytes_ = 0;
  size_t header_bytes_ = 0;
  std::string text_;
  bool has_ended_ = false;
};

}  // namespace tessera::mpi

#pragma once

// Reading and writing the bytes of a file. The path "-" stands for standard input or output.

#include <cstdio>

#include "io/text/text.hpp"

namespace tessera::io {

// What messages call an input.
const char* input_name(const char* path);

// All of it, unpacked if it is gzipped.
Content read_file(const char* path);

class OutputFile {
 public:
  explicit OutputFile(const char* path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  // Some failures show only here.
  void close();

 private:
  [[noreturn]] void reject() const;

  const char* name_;
  bool is_own_;
  std::FILE* file_;
};

}  // namespace tessera::io

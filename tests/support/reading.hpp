// Files that a test writes and the library reads.

#pragma once

#include "support/files.hpp"
#include "support/objects.hpp"

namespace support {

class Reading : public Library {
 protected:
  // The edges as "tail>head" or "tail>head=weight", in order, with the file's names.
  static std::string edges_in(const std::string& path, const char* options = nullptr);

  // That of a file that has to be refused.
  static std::string cause_of_refusal(const std::string& path, const char* options = nullptr);

  Scratch scratch;
};

// The same text with each line ending replaced.
std::string with_endings(const std::string& text, const std::string& ending);

// ASCII in units of 2 or 4 bytes, after a byte-order mark.
std::string widened(const std::string& text, size_t unit, bool big_endian);

}  // namespace support

#pragma once

#include "cli/commands.hpp"

namespace tessera::cli {

// Keeps the library running, in non-blocking mode and set up as the options say.
class Library {
 public:
  explicit Library(const LibraryOptions& options);
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library();
};

}  // namespace tessera::cli

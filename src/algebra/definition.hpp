#pragma once

#include <string>

namespace tessera {

// The C name and the C source of a user's type or operator, from which kernels are compiled.
struct Definition {
  std::string name;
  std::string source;

  auto operator<=>(const Definition&) const = default;
};

// Null unless both are given. It lasts as long as the process, since a semiring or a pending
// operation may outlive the handle that had the text. Equal texts share one.
const Definition* definition_of(const char* name, const char* source);

}  // namespace tessera

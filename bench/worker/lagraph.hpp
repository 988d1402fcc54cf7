#pragma once

#include <stdexcept>

#include "library.hpp"

namespace bench {

// Every function of LAGraph takes room for a message last, and fails with a negative code.
template <class... Arguments>
void lagraph(const char* name, Arguments... arguments) {
  char message[256] = "";
  const auto function = reinterpret_cast<int (*)(Arguments..., char*)>(lagraph_symbol(name));
  if (function(arguments..., message) < 0)
    throw std::runtime_error(std::string(name) + " failed: " + message);
}

}  // namespace bench

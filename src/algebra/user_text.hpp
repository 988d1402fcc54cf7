#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "algebra/definition.hpp"
#include "algebra/type.hpp"

namespace tessera {

// The C text of some users' types and operators, each once, for the compiled tier or a device.
// Types must be added before the operators that use them.
class UserText {
 public:
  void add(const Definition* definition) {
    if (definition == nullptr || std::ranges::find(seen_, definition) != seen_.end()) return;

    seen_.push_back(definition);
    text_ += definition->source + "\n";
  }

  // It does not build if the text has another size than the type was given.
  void add(const Type& type) {
    if (type.definition == nullptr || std::ranges::find(seen_, type.definition) != seen_.end())
      return;

    add(type.definition);
    text_ += "typedef char gb_size_differs_from_the_hosts[sizeof(" + type.definition->name +
             ") == " + std::to_string(type.size) + " ? 1 : -1];\n";
  }

  const std::vector<const Definition*>& definitions() const { return seen_; }
  const std::string& text() const { return text_; }

 private:
  std::vector<const Definition*> seen_;
  std::string text_;
};

}  // namespace tessera

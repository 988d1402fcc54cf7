#include "algebra/definition.hpp"

#include <mutex>
#include <set>

#include "runtime/lock.hpp"

namespace tessera {

const Definition* definition_of(const char* name, const char* source) {
  if (name == nullptr || source == nullptr || *source == '\0') return nullptr;

  const Definition definition{name, source};
  static Lock lock;
  static auto* const all = new std::set<Definition>;
  const std::lock_guard guard(lock);
  return &*all->insert(definition).first;
}

}  // namespace tessera

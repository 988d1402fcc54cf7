#pragma once

// From C source to loaded code, by way of the system's compiler and the cache on disk.

#include <string>

namespace tessera {

// Code that must work on any values is built without wider vectors, which might want them aligned.
enum class Vectors { plain, widest };

// The address of the source's `gb_exported`, which stays loaded; or null, with the cause.
struct Loaded {
  const void* exported = nullptr;
  std::string failure = {};
};

Loaded load_from_cache(const std::string& source, Vectors vectors);
Loaded compile_and_load(const std::string& source, Vectors vectors);

}  // namespace tessera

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

// The modelled nanoseconds that processes have lost for want of a source's code, as the cache
// remembers them. So a short program that is run again and again gets its loops too.
double recorded_loss(const std::string& source);
void record_loss(const std::string& source, double nanoseconds);

}  // namespace tessera

// A GraphBLAS library whose functions and objects are looked up by name.

#pragma once

#include <array>
#include <map>
#include <unordered_map>

#include "programs/program.hpp"

namespace programs {

// The arguments of a call as they are passed. Handles, addresses and integers each take one word.
// A call has at most one floating-point argument, which stands in for the word at its position.
struct Frame {
  std::array<uint64_t, 13> words = {};
  std::optional<Value> number = {};
  size_t number_position = 0;
};

class Implementation {
 public:
  // `library` is as for dlsym. `constants` are those whose values differ from ours.
  explicit Implementation(void* library, std::map<std::string, Index> constants = {});

  // Gives the GrB_Info.
  int call(const std::string& function, const Frame& frame);

  uint64_t value_of(const Symbol& symbol);
  uint64_t value_of(const Constant& constant) const;

 private:
  void* address_of(const std::string& name);

  void* library_;
  std::map<std::string, Index> constants_;
  std::unordered_map<std::string, void*> addresses_;
};

// The library that the tests are linked with.
Implementation& tessera();

}  // namespace programs

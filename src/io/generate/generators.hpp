#pragma once

#include <span>
#include <string_view>

#include "io/generate/places.hpp"
#include "io/generate/random.hpp"

namespace tessera::io {

// A family of undirected graphs without self-loops, one for each size from 1 up.
struct Generator {
  std::string_view name;

  // An upper bound on the number of tuples. A double, so that an absurd size cannot overflow.
  double (*most_tuples)(double size);

  // Sets the dimensions, and adds both directions of each edge.
  void (*generate)(Places& graph, uint64_t size, Random& random);
};

std::span<const Generator> generators();

}  // namespace tessera::io

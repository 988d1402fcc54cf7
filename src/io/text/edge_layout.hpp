#pragma once

// How an edge list is laid out, as its first lines show.

#include "io/text/edge_fields.hpp"
#include "io/text/read_options.hpp"

namespace tessera::io {

struct EdgeLayout {
  char separator = blanks;
  Columns columns;
  size_t fields = 0;  // the most that a line may have

  std::string_view body;    // the lines from the first edge on
  std::string_view header;  // if it is certainly one

  // Lines that were passed over only because they are not like the others.
  List<std::string_view> titles;
};

EdgeLayout find_edge_layout(const Text& text, const ReadOptions& options);

// The number in SNAP's comment "Nodes: 4 Edges: 5", and where it stands.
struct EdgeClaim {
  Index edges;
  const char* place;
};

std::optional<EdgeClaim> find_edge_claim(const Text& text, const EdgeLayout& layout);

}  // namespace tessera::io

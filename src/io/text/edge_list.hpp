#pragma once

#include "io/text/read_options.hpp"
#include "io/text/vertex_names.hpp"

namespace tessera::io {

// The square matrix of an edge list. With a place for `names`, the vertices that it mentions are
// numbered from 0. Without one they must be numbers, and are the indices.
View read_edge_list(const Text& text, const ReadOptions& options, VertexNames* names);

}  // namespace tessera::io

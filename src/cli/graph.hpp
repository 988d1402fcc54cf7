#pragma once

#include "algorithms/matrix.hpp"
#include "cli/commands.hpp"

namespace tessera::cli {

// The square matrix that GRAPH stands for: a file if there is one by that name, or else a recipe.
algorithms::Matrix load_graph(const GraphOptions& options);

}  // namespace tessera::cli

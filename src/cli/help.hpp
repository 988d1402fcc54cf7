#pragma once

// What --help says, beyond the options.

namespace tessera::cli::help {

inline constexpr const char* graphs =
    R"(GRAPH is a Matrix Market file, an edge list or a blob, plain or gzipped; - for
standard input; or a recipe:
  rmat:S      2^S vertices, about 16 entries a row, Graph500 skew
  uniform:S   the same without skew
  road:N      an N by N street grid with gaps and a few diagonals
  mesh:N      N^3 nodes, a 27-point stencil, three unknowns a node
  circuit:N   N nodes with short links, and four rails
Every stored entry is an edge, and vertices keep the file's own names. The result
goes to standard output, and everything else to standard error. The exit status
is 0, or 1 after a failure, or 2 after wrong usage.

)";

inline constexpr const char* examples = R"(Examples:
  tessera info web.mtx.gz
  tessera triangles --explain --threads 4 rmat:18
  tessera sssp roads.csv --undirected --source Oslo
  tessera pagerank web.mtx.gz | sort -k2 -g -r | head
  tessera COMMAND --help)";

inline constexpr const char* distributed =
    R"(All ranks share the reading of a Matrix Market file. Any other GRAPH is read or
made by the first rank, and must fit in its memory.

Examples:
  mpirun -n 4 tessera-mpi triangles --relabel web.mtx
  mpirun -n 4 tessera-mpi bfs roads.mtx.gz --source 1
  tessera-mpi COMMAND --help)";

inline constexpr const char* triangles = R"(Directions, weights and self-loops are ignored.

Example:
  tessera triangles web.mtx.gz)";

inline constexpr const char* bfs =
    R"(Prints each vertex that is reached, and the fewest edges that lead to it.

Example:
  tessera bfs friends.csv --undirected --source alice)";

inline constexpr const char* sssp =
    R"(Prints each vertex that is reached, and its distance. No weight may be negative,
and an edge without one weighs 1.

Example:
  tessera sssp roads.mtx --source 1 --target 5000)";

inline constexpr const char* pagerank = R"(Prints each vertex and its rank. The ranks add up to 1.

Example:
  tessera pagerank web.mtx.gz | sort -k2 -g -r | head)";

inline constexpr const char* components =
    R"(Prints each vertex and the first in its component. Directions are ignored.

Example:
  tessera components --count web.mtx.gz)";

inline constexpr const char* betweenness =
    R"(Prints each vertex and the number of shortest paths through it, where equal paths
share one. Weights are ignored. It searches from every vertex, so give a large
graph --samples.

Example:
  tessera betweenness web.mtx.gz --samples 256)";

inline constexpr const char* ktruss =
    R"(Prints the edges that each lie in K-2 or more triangles of such edges, with the
number of those. Directions are ignored.

Example:
  tessera ktruss -k 5 --count web.mtx.gz)";

inline constexpr const char* cluster =
    R"(Prints each vertex and the first in its cluster. Directions are ignored.

Example:
  tessera cluster proteins.tsv --weighted --inflation 1.8)";

inline constexpr const char* mst =
    R"(Prints the edges and their weights. Directions are ignored, and of two opposite
edges the lighter counts.

Example:
  tessera mst roads.mtx --total)";

inline constexpr const char* info = R"(Example:
  tessera info web.mtx.gz)";

inline constexpr const char* convert =
    R"(The format follows the name: .grb or .blob for a blob; .csv, .tsv, .txt, .el or
.edges for an edge list; and otherwise Matrix Market, gzipped for .gz.

Example:
  tessera convert friends.csv friends.mtx.gz --vertices names.tsv)";

inline constexpr const char* tune =
    R"(Run it while the machine is otherwise idle. The profile goes where the library
looks for it: $TESSERA_PROFILE, or else tessera/profile.json in
$XDG_CONFIG_HOME or ~/.config. Delete it to go back to the defaults.

Example:
  tessera tune --seconds 60)";

}  // namespace tessera::cli::help

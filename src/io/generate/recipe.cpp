#include "io/generate/recipe.hpp"

#include <unistd.h>

#include <algorithm>

#include "io/common/words.hpp"
#include "io/generate/generators.hpp"
#include "runtime/error.hpp"

namespace tessera::io {
namespace {

constexpr double absurd_tuples = 0x1p40;

// Two indices, and about as much again while the matrix is built from them.
constexpr double bytes_per_tuple = 4 * sizeof(GrB_Index);

const Generator& find_generator(std::string_view name, std::string_view recipe) {
  for (const Generator& generator : generators()) {
    if (equal_ignoring_case(name, generator.name)) return generator;
  }
  fail(GrB_INVALID_VALUE,
       "%s is not a recipe: expected rmat:S, uniform:S, road:N, mesh:N or circuit:N",
       Quoted(recipe).text());
}

// The system may grant more memory than it has, and kill the process when that is touched.
void require_room(double tuples, std::string_view recipe) {
  if (tuples > absurd_tuples) {
    fail(GrB_INVALID_VALUE, "%s is too large: it would have more than 2^40 entries",
         Quoted(recipe).text());
  }

  const double needed = tuples * bytes_per_tuple;
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (installed > 0 && needed > installed) {
    fail(GrB_OUT_OF_MEMORY, "%s needs about %.0f GB of memory, and this machine has %.0f GB",
         Quoted(recipe).text(), needed / 1e9, installed / 1e9);
  }
}

}  // namespace

Places generate_graph(std::string_view recipe, uint64_t seed) {
  const std::string_view name = recipe.substr(0, recipe.find(':'));
  const Generator& generator = find_generator(name, recipe);

  const auto size = parse_count(recipe.substr(std::min(name.size() + 1, recipe.size())));
  if (!size || *size == 0) {
    fail(GrB_INVALID_VALUE, "%s needs a whole number from 1 up as its size, as in %.*s:16",
         Quoted(recipe).text(), static_cast<int>(name.size()), name.data());
  }

  const double most_tuples = generator.most_tuples(static_cast<double>(*size));
  require_room(most_tuples, recipe);

  Places graph;
  graph.rows.reserve(static_cast<size_t>(most_tuples));
  graph.columns.reserve(static_cast<size_t>(most_tuples));

  Random random(seed);
  generator.generate(graph, *size, random);
  return graph;
}

}  // namespace tessera::io

// The huge group: cases of other groups, on a graph whose vertices are scattered over 2^48. And
// the offsets group: products of other groups, which the driver runs with and without 64-bit
// offsets.

#include <utility>

#include "case.hpp"
#include "hash.hpp"

namespace bench {
namespace {

constexpr int name_bits = 48;

// Each step is a bijection, so no two vertices get one name. Neighbours end up far apart.
uint64_t name_of(uint64_t vertex) {
  for (int round = 0; round < 3; ++round) {
    vertex = (vertex * (mix(round) | 1) + 1) % (uint64_t{1} << name_bits);
    vertex ^= vertex >> name_bits / 2;
  }
  return vertex;
}

}  // namespace

std::unique_ptr<Case> make_huge_case(std::string_view name, Edges edges) {
  edges.vertices = uint64_t{1} << name_bits;
  for (uint64_t& row : edges.rows) row = name_of(row);
  for (uint64_t& column : edges.columns) column = name_of(column);

  if (name == "bfs" || name == "distances") return make_graph_case(name, edges);
  if (name == "square") return make_spgemm_case(name, edges);
  if (name == "build" || name == "transpose" || name == "select" || name == "add")
    return make_rest_case(name, edges);
  return make_masked_case(name, std::move(edges));
}

std::unique_ptr<Case> make_offsets_case(std::string_view name, Edges edges) {
  if (name == "wide" || name == "vxm") return make_spmv_case(name, edges, 20);
  if (name == "square" || name == "general") return make_spgemm_case(name, edges);
  if (name == "product") return make_masked_case(name, std::move(edges));
  return make_spmm_case(name, edges);
}

}  // namespace bench

#include "io/generate/generators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace tessera::io {
namespace {

// Each edge is stored in two rows, so a row has 16 entries before repeats are merged.
constexpr uint64_t random_edges_per_vertex = 8;

constexpr uint64_t street_percent = 68;
constexpr uint64_t diagonal_percent = 6;

constexpr uint64_t unknowns_per_node = 3;
constexpr uint64_t stencil_points = 27;

constexpr uint64_t links_per_node = 4;
constexpr uint64_t link_reach = 40;
constexpr uint64_t rails = 4;
constexpr uint64_t nodes_per_rail_contact = 5;

void set_vertices(Places& graph, GrB_Index count) {
  graph.nrows = count;
  graph.ncols = count;
}

void add_edge(Places& graph, GrB_Index u, GrB_Index v) {
  if (u == v) return;
  graph.add_position(u, v);
  graph.add_position(v, u);
}

List<GrB_Index> shuffled_labels(GrB_Index count, Random& random) {
  List<GrB_Index> labels(count);
  std::iota(labels.begin(), labels.end(), GrB_Index{0});
  for (GrB_Index left = count; left > 1; --left) {
    std::swap(labels[left - 1], labels[random.below(left)]);
  }
  return labels;
}

// Each bit of an edge's ends picks a quadrant of the matrix, with the chances of Graph500.
void rmat(Places& graph, uint64_t scale, Random& random) {
  constexpr uint64_t top_left_end = 57;
  constexpr uint64_t top_right_end = top_left_end + 19;
  constexpr uint64_t bottom_left_end = top_right_end + 19;

  const GrB_Index vertices = GrB_Index{1} << scale;
  set_vertices(graph, vertices);
  const List<GrB_Index> labels = shuffled_labels(vertices, random);

  for (uint64_t edge = 0; edge < vertices * random_edges_per_vertex; ++edge) {
    GrB_Index i = 0;
    GrB_Index j = 0;
    for (uint64_t bit = 0; bit < scale; ++bit) {
      const uint64_t draw = random.below(100);
      const GrB_Index quadrant = GrB_Index{draw >= top_left_end} +
                                 GrB_Index{draw >= top_right_end} +
                                 GrB_Index{draw >= bottom_left_end};
      i = 2 * i + quadrant / 2;
      j = 2 * j + quadrant % 2;
    }
    add_edge(graph, labels[i], labels[j]);
  }
}

void uniform(Places& graph, uint64_t scale, Random& random) {
  const GrB_Index vertices = GrB_Index{1} << scale;
  set_vertices(graph, vertices);

  for (uint64_t edge = 0; edge < vertices * random_edges_per_vertex; ++edge) {
    const GrB_Index u = random.below(vertices);
    add_edge(graph, u, random.below(vertices));
  }
}

void road(Places& graph, uint64_t side, Random& random) {
  set_vertices(graph, side * side);

  for (uint64_t y = 0; y < side; ++y) {
    for (uint64_t x = 0; x < side; ++x) {
      const GrB_Index v = y * side + x;
      const bool has_east = x + 1 < side;
      const bool has_south = y + 1 < side;

      if (has_east && random.with_percent_chance(street_percent)) add_edge(graph, v, v + 1);
      if (has_south && random.with_percent_chance(street_percent)) add_edge(graph, v, v + side);
      if (has_east && has_south && random.with_percent_chance(diagonal_percent)) {
        add_edge(graph, v, v + side + 1);
      }
    }
  }
}

// Every unknown is coupled to all others at its own node and at the nodes around it.
void mesh(Places& graph, uint64_t side, Random& /*random*/) {
  const GrB_Index unknowns = side * side * side * unknowns_per_node;
  set_vertices(graph, unknowns);

  for (GrB_Index i = 0; i < unknowns; ++i) {
    const uint64_t node = i / unknowns_per_node;

    for (uint64_t point = 0; point < stencil_points; ++point) {
      // A step off the low side wraps round, so one comparison covers both sides.
      const uint64_t x = node % side + point % 3 - 1;
      const uint64_t y = node / side % side + point / 3 % 3 - 1;
      const uint64_t z = node / side / side + point / 9 - 1;
      if (x >= side || y >= side || z >= side) continue;

      const GrB_Index first = ((z * side + y) * side + x) * unknowns_per_node;
      for (GrB_Index j = first; j < first + unknowns_per_node; ++j) {
        if (i != j) graph.add_position(i, j);
      }
    }
  }
}

void add_short_links(Places& graph, uint64_t nodes, Random& random) {
  std::array<uint64_t, link_reach> steps{};
  std::iota(steps.begin(), steps.end(), uint64_t{1});

  for (GrB_Index v = 0; v < nodes; ++v) {
    // The start of a shuffle, so that a node's links are distinct.
    for (uint64_t link = 0; link < links_per_node; ++link) {
      std::swap(steps[link], steps[link + random.below(link_reach - link)]);
      if (v + steps[link] < nodes) add_edge(graph, v, v + steps[link]);
    }
  }
}

// Selection sampling: the rail gets exactly its share of the nodes, all equally likely.
void add_rail(Places& graph, GrB_Index rail, uint64_t nodes, Random& random) {
  uint64_t wanted = nodes / nodes_per_rail_contact;
  for (GrB_Index v = 0; wanted > 0; ++v) {
    if (random.below(nodes - v) >= wanted) continue;
    add_edge(graph, rail, v);
    --wanted;
  }
}

// The rails are nodes too, spread evenly so that neither triangle of the matrix is favoured.
void circuit(Places& graph, uint64_t nodes, Random& random) {
  set_vertices(graph, nodes);
  add_short_links(graph, nodes, random);
  for (uint64_t k = 0; k < rails; ++k) {
    add_rail(graph, (2 * k + 1) * nodes / (2 * rails), nodes, random);
  }
}

double random_graph_tuples(double scale) {
  return 2 * random_edges_per_vertex * std::exp2(scale);
}

double road_tuples(double side) {
  constexpr double most_edges_per_crossing = 3;
  return 2 * most_edges_per_crossing * side * side;
}

double mesh_tuples(double side) {
  return side * side * side * stencil_points * unknowns_per_node * unknowns_per_node;
}

double circuit_tuples(double nodes) {
  return 2 * (nodes * links_per_node + nodes * rails / nodes_per_rail_contact);
}

constexpr Generator all_generators[] = {
    {"rmat", random_graph_tuples, rmat},  {"uniform", random_graph_tuples, uniform},
    {"road", road_tuples, road},          {"mesh", mesh_tuples, mesh},
    {"circuit", circuit_tuples, circuit},
};

}  // namespace

std::span<const Generator> generators() {
  return all_generators;
}

}  // namespace tessera::io

#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace bench {

// The pattern of a square matrix, in the form that the GrB build calls take.
struct Edges {
  uint64_t vertices = 0;
  std::vector<uint64_t> rows;
  std::vector<uint64_t> columns;

  size_t size() const { return rows.size(); }

  void add(uint64_t i, uint64_t j) {
    rows.push_back(i);
    columns.push_back(j);
  }

  template <class Predicate>
  void keep_if(Predicate keep) {
    size_t kept = 0;
    for (size_t k = 0; k < size(); ++k) {
      if (!keep(rows[k], columns[k])) continue;
      rows[kept] = rows[k];
      columns[kept] = columns[k];
      ++kept;
    }
    rows.resize(kept);
    columns.resize(kept);
  }
};

enum class Weights {
  whole,  // from 1 to 8
  wide,   // in the same range, and needing all 64 bits
  ones,
};

// One for each edge, drawn for each direction.
std::vector<double> weights_of(const Edges& edges, Weights kind);

// A cache file holds 64-bit words: the vertex count, the edge count, the rows, then the columns.
void save_edges(const Edges& edges, const std::string& path);
Edges load_edges(const std::string& path);

}  // namespace bench

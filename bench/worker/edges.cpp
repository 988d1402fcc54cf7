#include "edges.hpp"

#include <array>
#include <filesystem>
#include <fstream>
#include <span>
#include <stdexcept>

#include "hash.hpp"

namespace bench {
namespace {

constexpr uint64_t weight_salt = 1;
constexpr uint64_t heaviest_weight = 8;

using Header = std::array<uint64_t, 2>;

void write_words(std::ostream& file, std::span<const uint64_t> words) {
  file.write(reinterpret_cast<const char*>(words.data()),
             static_cast<std::streamsize>(words.size_bytes()));
}

void read_words(std::istream& file, std::span<uint64_t> words) {
  file.read(reinterpret_cast<char*>(words.data()),
            static_cast<std::streamsize>(words.size_bytes()));
}

}  // namespace

std::vector<double> weights_of(const Edges& edges, Weights kind) {
  std::vector<double> weights(edges.size(), 1);
  for (size_t k = 0; kind != Weights::ones && k < edges.size(); ++k) {
    const uint64_t bits = hash_position(edges.rows[k], edges.columns[k], weight_salt);
    weights[k] += kind == Weights::whole
                      ? static_cast<double>(bits % heaviest_weight)
                      : static_cast<double>(bits) * 0x1p-64 * (heaviest_weight - 1);
  }
  return weights;
}

void save_edges(const Edges& edges, const std::string& path) {
  // An interrupted run must not leave half a file under the final name.
  const std::string partial = path + ".partial";

  std::ofstream file(partial, std::ios::binary);
  write_words(file, Header{edges.vertices, edges.size()});
  write_words(file, edges.rows);
  write_words(file, edges.columns);
  file.close();
  if (!file) throw std::runtime_error("cannot write " + partial);

  std::filesystem::rename(partial, path);
}

Edges load_edges(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  Header header{};
  read_words(file, header);
  if (!file) throw std::runtime_error("cannot read " + path);

  const auto [vertices, count] = header;
  if (count != (std::filesystem::file_size(path) - sizeof header) / (2 * sizeof(uint64_t))) {
    throw std::runtime_error(path + " is damaged; delete it, and it will be made again");
  }

  Edges edges{vertices, std::vector<uint64_t>(count), std::vector<uint64_t>(count)};
  read_words(file, edges.rows);
  read_words(file, edges.columns);
  if (!file) throw std::runtime_error("cannot read " + path);
  return edges;
}

}  // namespace bench

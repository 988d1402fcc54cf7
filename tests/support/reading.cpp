#include "support/reading.hpp"

#include <algorithm>
#include <sstream>

namespace support {

using Names = Owned<tessera_Names, tessera_free_names>;

std::string Reading::edges_in(const std::string& path, const char* options) {
  Matrix A;
  Names names;
  if (tessera_read_graph(A.place(), names.place(), path.c_str(), options) != GrB_SUCCESS)
    return tessera_last_error();

  int32_t type = 0;
  must(GrB_Matrix_get_INT32(A, &type, GrB_EL_TYPE_CODE));
  const auto name_of = [&](Index vertex) {
    const char* name = nullptr;
    must(tessera_vertex_name(&name, names, vertex));
    return std::string(name);
  };

  std::ostringstream edges;
  for (const auto& [i, j, weight] : extract_tuples(A, Type::fp64)) {
    edges << (edges.tellp() > 0 ? " " : "") << name_of(i) << ">" << name_of(j);
    if (type != GrB_BOOL_CODE) edges << "=" << weight.number.real();
  }
  return edges.str();
}

std::string Reading::cause_of_refusal(const std::string& path, const char* options) {
  Matrix A;
  Names names;
  const GrB_Info info = tessera_read_graph(A.place(), names.place(), path.c_str(), options);
  EXPECT_EQ(info, GrB_INVALID_VALUE) << read_file(path).substr(0, 200);
  if (info == GrB_SUCCESS) return "";

  EXPECT_EQ(*A.place(), nullptr);
  EXPECT_EQ(*names.place(), nullptr);
  EXPECT_TRUE(contains(tessera_last_error(), path));
  return tessera_last_error();
}

std::string with_endings(const std::string& text, const std::string& ending) {
  std::string changed;
  for (const char letter : text) changed += letter == '\n' ? ending : std::string(1, letter);
  return changed;
}

std::string widened(const std::string& text, size_t unit, bool big_endian) {
  std::string wide;
  const auto add = [&](std::string bytes) {
    bytes.resize(unit);
    if (big_endian) std::ranges::reverse(bytes);
    wide += bytes;
  };

  add("\xFF\xFE");
  for (const char letter : text) add({letter});
  return wide;
}

}  // namespace support

#pragma once

#include <array>
#include <stdexcept>

#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {

// Every function of LAGraph takes room for a message last, and fails with a negative code.
template <class... Arguments>
void lagraph(const char* name, Arguments... arguments) {
  char message[256] = "";
  const auto function = reinterpret_cast<int (*)(Arguments..., char*)>(lagraph_symbol(name));
  if (function(arguments..., message) < 0)
    throw std::runtime_error(std::string(name) + " failed: " + message);
}

// Both last as long as the process.
struct LagraphGraph {
  void* handle = nullptr;
  GrB_Matrix A = nullptr;
};

// An undirected graph with the properties that LAGraph's algorithms want cached.
class LagraphCase : public Case {
 public:
  LagraphCase(Matrix A, const Edges& edges);

  void free_result() override { result_.reset(); }
  Checksum checksum() const override { return checksum_of(result_); }

 protected:
  void finish(GrB_Vector result);

  LagraphGraph graph_;
  std::array<GrB_Index, 4> sources_{};
  Vector result_;
};

std::unique_ptr<Case> make_experimental_case(std::string_view name, const Edges& edges);

}  // namespace bench

// Writes a graph's edges, without self-loops, to the file that the worker reads:
//
//   bench_input read|generate SOURCE symmetric|stored|thinned OUTPUT
//
// `stored` keeps the directions that the source has. `thinned` starts from the symmetric graph and
// keeps each direction of an edge independently.

#include <iostream>
#include <stdexcept>
#include <string>

#include "tessera.h"
#include "worker/edges.hpp"
#include "worker/hash.hpp"

namespace bench {
namespace {

constexpr uint64_t generator_seed = 1;
constexpr uint64_t thinning_salt = 2;
constexpr uint64_t percent_kept = 70;

void check(GrB_Info info) {
  if (info != GrB_SUCCESS) throw std::runtime_error(tessera_last_error());
}

GrB_Matrix load(const std::string& method, const std::string& source) {
  GrB_Matrix A = nullptr;
  if (method == "read") {
    check(tessera_read(&A, source.c_str()));
  } else if (method == "generate") {
    check(tessera_generate(&A, source.c_str(), generator_seed));
  } else {
    throw std::runtime_error("expected read or generate, not " + method);
  }
  return A;
}

Edges edges_of(GrB_Matrix A) {
  Edges edges;
  GrB_Index columns = 0;
  check(GrB_Matrix_nrows(&edges.vertices, A));
  check(GrB_Matrix_ncols(&columns, A));
  if (columns != edges.vertices) throw std::runtime_error("the matrix is not square");

  GrB_Index count = 0;
  check(GrB_Matrix_nvals(&count, A));
  edges.rows.resize(count);
  edges.columns.resize(count);
  check(GrB_Matrix_extractTuples_BOOL(edges.rows.data(), edges.columns.data(), nullptr, &count, A));
  return edges;
}

Edges make_input(const std::string& method, const std::string& source, const std::string& shape) {
  if (shape != "symmetric" && shape != "stored" && shape != "thinned") {
    throw std::runtime_error("expected symmetric, stored or thinned, not " + shape);
  }

  GrB_Matrix A = load(method, source);
  if (shape != "stored") {
    check(GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, GrB_ONEB_BOOL, A, A, GrB_DESC_T1));
  }
  Edges edges = edges_of(A);
  GrB_Matrix_free(&A);

  edges.keep_if([](uint64_t i, uint64_t j) { return i != j; });
  if (shape == "thinned") {
    edges.keep_if([](uint64_t i, uint64_t j) {
      return hash_position(i, j, thinning_salt) % 100 < percent_kept;
    });
  }
  return edges;
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  if (argc != 5) {
    std::cerr << "usage: bench_input read|generate SOURCE symmetric|stored|thinned OUTPUT\n";
    return 2;
  }

  try {
    bench::check(GrB_init(GrB_BLOCKING));
    bench::save_edges(bench::make_input(argv[1], argv[2], argv[3]), argv[4]);
    bench::check(GrB_finalize());
  } catch (const std::exception& error) {
    std::cerr << "bench_input: " << error.what() << '\n';
    return 1;
  }
  return 0;
}

// A is the graph, X and W have 64 full columns, and D is diagonal. F has a few rows, each a
// frontier, and V has their visited vertices.
//
//   layer, layer_t      A X and X' A, in FP32       square            A A
//   narrow              A X, with 4 columns         support, probe    A A under A, or a 100th of it
//   sampled             A X under a thin mask       sddmm             W X' under A
//   gemm, gemv, gevm    X times 64 columns, X times one, and one row times X
//   rows, columns       D A and A D                 permute, pick     P A, for all rows or a 100th
//   degrees             A times 8 filled columns    outer, cross      a full or a sparse outer
//   product search4, search32   F A outside V               seeds32           the same from a
//   vertex in each row spmv, spmspv        A times a full or a sparse column

#include "product_shapes.hpp"

#include <functional>
#include <map>
#include <numeric>

#include "dense.hpp"
#include "hash.hpp"
#include "library.hpp"

namespace bench {
namespace {

constexpr GrB_Index width = 64;

Matrix listed(const Edges& entries, GrB_Index nrows, GrB_Index ncols) {
  Matrix A = new_matrix(BENCH_SYMBOL(GrB_FP64), nrows, ncols);
  const std::vector<double> weights = weights_of(entries, Weights::whole);
  BENCH_CALL(GrB_Matrix_build_FP64, A.get(), entries.rows.data(), entries.columns.data(),
             weights.data(), entries.size(), BENCH_SYMBOL(GrB_PLUS_FP64));
  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

// With an entry at about one place in `spacing`.
Matrix scattered(GrB_Index nrows, GrB_Index ncols, GrB_Index spacing) {
  Edges entries;
  for (uint64_t k = 0; k <= nrows * ncols / spacing; ++k) {
    const uint64_t place = mix(k + spacing) % (nrows * ncols);
    entries.add(place / ncols, place % ncols);
  }
  return listed(entries, nrows, ncols);
}

// Row i has one entry, in column i * step.
Matrix one_in_each_row(GrB_Index nrows, GrB_Index ncols, GrB_Index step) {
  while (std::gcd(step, ncols) != 1) ++step;

  Edges entries;
  for (GrB_Index i = 0; i < nrows; ++i) entries.add(i, i * step % ncols);
  return listed(entries, nrows, ncols);
}

Matrix filled(GrB_Index nrows, GrB_Index ncols) {
  Matrix A = new_matrix(BENCH_SYMBOL(GrB_FP64), nrows, ncols);
  const GrB_Index* all = BENCH_SYMBOL(GrB_ALL);
  BENCH_CALL(GrB_Matrix_assign_FP64, A.get(), nullptr, nullptr, 2, all, nrows, all, ncols, nullptr);
  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

Matrix thinned(Edges edges) {
  edges.keep_if([](uint64_t i, uint64_t j) { return mix(mix(i) + j) % 100 == 0; });
  return weighted_matrix(edges);
}

GrB_Index rows_of(const Matrix& A) {
  GrB_Index size = 0;
  BENCH_CALL(GrB_Matrix_nrows, &size, A.get());
  return size;
}

GrB_Index columns_of(const Matrix& A) {
  GrB_Index size = 0;
  BENCH_CALL(GrB_Matrix_ncols, &size, A.get());
  return size;
}

ProductShape product(Matrix left, Matrix right, Matrix mask = nullptr,
                     GrB_Descriptor descriptor = nullptr) {
  return {BENCH_SYMBOL(GrB_FP64),
          BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64),
          rows_of(mask ? mask : left),
          columns_of(mask ? mask : right),
          std::move(left),
          std::move(right),
          std::move(mask),
          descriptor};
}

ProductShape layer(const Edges& edges, bool is_transposed) {
  const GrB_Index n = edges.vertices;
  GrB_Type type = BENCH_SYMBOL(GrB_FP32);
  GrB_Semiring semiring = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP32);
  Matrix A = cast(weighted_matrix(edges), type, n, n);
  Matrix X = full_matrix(type, n, width, item_of_w);

  if (!is_transposed) return {type, semiring, n, width, std::move(A), std::move(X)};
  return {type, semiring, width, n, std::move(X), std::move(A), nullptr, BENCH_SYMBOL(GrB_DESC_T0)};
}

}  // namespace

std::optional<ProductShape> product_shape(std::string_view name, const Edges& edges) {
  const GrB_Index n = edges.vertices;
  const GrB_Index side = std::min<GrB_Index>(n / 8, 2000);
  GrB_Descriptor inside = BENCH_SYMBOL(GrB_DESC_S);
  GrB_Descriptor outside = BENCH_SYMBOL(GrB_DESC_RSC);

  const auto A = [&] { return weighted_matrix(edges); };
  const auto full = [](GrB_Index nrows, GrB_Index ncols) {
    return full_matrix(BENCH_SYMBOL(GrB_FP64), nrows, ncols, item_of_w);
  };
  const auto search = [&](GrB_Index rows, GrB_Index spacing) {
    return product(scattered(rows, n, spacing), A(), scattered(rows, n, spacing / 4), outside);
  };

  const std::map<std::string_view, std::function<ProductShape()>> shapes = {
      {"layer", [&] { return layer(edges, false); }},
      {"layer_t", [&] { return layer(edges, true); }},
      {"narrow", [&] { return product(A(), full(n, 4)); }},
      {"sampled", [&] { return product(A(), full(n, width), scattered(n, width, 40), inside); }},
      {"square", [&] { return product(A(), A()); }},
      {"support", [&] { return product(A(), A(), A(), inside); }},
      {"probe", [&] { return product(A(), A(), thinned(edges), inside); }},
      {"sddmm",
       [&] { return product(full(n, width), full(n, width), A(), BENCH_SYMBOL(GrB_DESC_ST1)); }},
      {"gemm", [&] { return product(full(n, width), full(width, width)); }},
      {"gemv", [&] { return product(full(n, width), full(width, 1)); }},
      {"gevm", [&] { return product(full(1, n), full(n, width)); }},
      {"rows", [&] { return product(one_in_each_row(n, n, 1), A()); }},
      {"columns", [&] { return product(A(), one_in_each_row(n, n, 1)); }},
      {"permute", [&] { return product(one_in_each_row(n, n, 7919), A()); }},
      {"pick", [&] { return product(one_in_each_row(n / 100, n, 7919), A()); }},
      {"degrees", [&] { return product(A(), filled(n, 8)); }},
      {"outer", [&] { return product(full(side, 1), full(1, side)); }},
      {"cross", [&] { return product(scattered(n, 1, n / side), scattered(1, n, n / side)); }},
      {"search4", [&] { return search(4, 20); }},
      {"search32", [&] { return search(32, 20); }},
      {"seeds32", [&] { return search(32, n / 4); }},
      {"spmv", [&] { return product(A(), full(n, 1)); }},
      {"spmspv", [&] { return product(A(), scattered(n, 1, 100)); }},
  };

  const auto found = shapes.find(name);
  return found != shapes.end() ? std::optional(found->second()) : std::nullopt;
}

}  // namespace bench

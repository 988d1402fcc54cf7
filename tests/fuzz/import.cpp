// Any three arrays are imported exactly if they are valid, and then export as the same entries.
//
// An input is a list of numbers: the format, the dimensions, the three lengths, and the items of
// indptr and indices. A number is one byte, or 255 and then eight. Value k is k.

#include <map>
#include <numeric>
#include <optional>

#include "fuzz/harness.hpp"

namespace fuzz {
namespace {

using Indices = std::vector<GrB_Index>;
using Entries = std::map<std::pair<GrB_Index, GrB_Index>, int32_t>;

constexpr GrB_Index largest = GxB_INDEX_MAX;
constexpr GrB_Index long_number = 255;

struct Arrays {
  int format = 0;
  GrB_Index nrows = 0;
  GrB_Index ncols = 0;
  Indices indptr;
  Indices indices;
  std::vector<int32_t> values;
};

std::string encode(const Indices& numbers) {
  std::string input;
  for (const GrB_Index& number : numbers) {
    input += static_cast<char>(std::min(number, long_number));
    if (number >= long_number) input.append(reinterpret_cast<const char*>(&number), sizeof number);
  }
  return input;
}

Arrays decode(std::string_view input) {
  const auto take = [&](size_t bytes) {
    GrB_Index number = 0;
    input.remove_prefix(input.copy(reinterpret_cast<char*>(&number), bytes));
    return number;
  };
  const auto next = [&] {
    const GrB_Index number = take(1);
    return number < long_number ? number : take(sizeof number);
  };

  Arrays x;
  x.format = static_cast<int>(take(1) % 3);
  x.nrows = next();
  x.ncols = next();
  x.indptr = Indices(take(1));
  x.indices = Indices(take(1));
  x.values = std::vector<int32_t>(take(1));

  for (GrB_Index& item : x.indptr) item = next();
  for (GrB_Index& item : x.indices) item = next();
  std::iota(x.values.begin(), x.values.end(), 0);
  return x;
}

// What the arrays mean, in the plainest way; nothing if they are invalid.
std::optional<Entries> meaning(const Arrays& x) {
  if (x.nrows > largest || x.ncols > largest) return std::nullopt;

  Entries entries;
  const auto add = [&](GrB_Index line, GrB_Index k) {
    if (k >= x.indices.size() || k >= x.values.size()) return false;

    std::pair place(line, x.indices[k]);
    if (x.format == GrB_CSC_FORMAT) std::swap(place.first, place.second);
    const bool is_new = entries.insert_or_assign(place, x.values[k]).second;
    return place.first < x.nrows && place.second < x.ncols &&
           (is_new || x.format == GrB_COO_FORMAT);
  };

  if (x.format == GrB_COO_FORMAT) {
    for (GrB_Index k = 0; k < x.indptr.size(); ++k) {
      if (!add(x.indptr[k], k)) return std::nullopt;
    }
    if (x.indices.size() != x.indptr.size() || x.values.size() != x.indptr.size()) {
      return std::nullopt;
    }
    return entries;
  }

  const GrB_Index lines = x.format == GrB_CSR_FORMAT ? x.nrows : x.ncols;
  if (x.indptr.size() <= lines || x.indptr[0] != 0) return std::nullopt;
  for (GrB_Index line = 0; line < lines; ++line) {
    if (x.indptr[line + 1] < x.indptr[line]) return std::nullopt;
    for (GrB_Index k = x.indptr[line]; k < x.indptr[line + 1]; ++k) {
      if (!add(line, k)) return std::nullopt;
    }
  }
  return entries;
}

void check_export(GrB_Matrix A, Arrays x, int format, const Entries& expected) {
  GrB_Index n[3] = {};
  check(GrB_Matrix_exportSize(n, n + 1, n + 2, format, A) == GrB_SUCCESS, "it has export sizes");
  if (n[0] > 1000) return;

  x.format = format;
  x.indptr = Indices(n[0]);
  x.indices = Indices(n[1]);
  x.values = std::vector<int32_t>(n[2]);
  check(GrB_Matrix_export_INT32(x.indptr.data(), x.indices.data(), x.values.data(), n, n + 1, n + 2,
                                format, A) == GrB_SUCCESS,
        "the matrix is exported");
  check(meaning(x) == expected, "the export has the entries that were imported");
}

}  // namespace

std::vector<std::string> seeds() {
  return {
      encode({GrB_CSR_FORMAT, 3, 4, 4, 3, 3, 0, 2, 2, 3, 3, 1, 0}),
      encode({GrB_CSR_FORMAT, 2, 2, 3, 4, 4, 0, 2, 4, 0, 1, 0, 1}),
      encode({GrB_CSC_FORMAT, largest, 2, 3, 3, 3, 0, 1, 3, 7, largest - 1, 0}),
      encode({GrB_COO_FORMAT, 40, 5, 3, 3, 3, 39, 0, 7, 1, 4, 0}),
      encode({GrB_COO_FORMAT, largest, largest, 2, 2, 2, largest - 1, 3, 0, largest - 1}),
      encode({GrB_CSR_FORMAT, 0, 0, 1, 0, 0, 0}),
  };
}

void run(std::string_view input) {
  const Arrays x = decode(input);
  const std::optional<Entries> expected = meaning(x);

  GrB_Matrix A = nullptr;
  const GrB_Info info = GrB_Matrix_import_INT32(&A, GrB_INT32, x.nrows, x.ncols, x.indptr.data(),
                                                x.indices.data(), x.values.data(), x.indptr.size(),
                                                x.indices.size(), x.values.size(), x.format);

  if (!expected) {
    check(
        info == GrB_INVALID_VALUE || info == GrB_INDEX_OUT_OF_BOUNDS || info == GrB_INVALID_OBJECT,
        "bad arrays are refused");
    check(A == nullptr, "a refusal gives no matrix");
    return;
  }

  check(info == GrB_SUCCESS, "good arrays are imported");
  for (const int format : {GrB_CSR_FORMAT, GrB_CSC_FORMAT, GrB_COO_FORMAT}) {
    check_export(A, x, format, *expected);
  }
  GrB_Matrix_free(&A);
}

}  // namespace fuzz

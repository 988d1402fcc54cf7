// Any bytes are refused as a blob, or give a sound matrix that survives another round trip.

#include <algorithm>

#include "fuzz/harness.hpp"
#include "support/blob_maker.hpp"

namespace fuzz {
namespace {

using namespace support;

constexpr size_t user_type_size = 3;
constexpr GrB_Index most_entries_read = 1 << 16;

GrB_Type user_type() {
  static GrB_Type type = nullptr;
  if (type == nullptr) check(GrB_Type_new(&type, user_type_size) == GrB_SUCCESS, "a type is made");
  return type;
}

// How many times larger the arrays can honestly be, by the methods that the header names.
size_t expansion(const std::string& blob) {
  size_t most = 1;
  for (size_t at = 124; at < 160 && at + sizeof(int32_t) <= blob.size(); at += 8) {
    int32_t method = 0;
    std::memcpy(&method, &blob[at], sizeof method);
    if (method >= lz4) most = std::max<size_t>(most, method >= 3000 ? 32768 : 255);
  }
  return most;
}

// From a copy of the exact size, so that reading one byte too many is seen.
GrB_Info open(GrB_Matrix* A, const std::string& blob) {
  const std::vector<char> copy(blob.begin(), blob.end());
  const GrB_Info info = GrB_Matrix_deserialize(A, nullptr, copy.data(), copy.size());
  if (info != GrB_DOMAIN_MISMATCH) return info;
  return GrB_Matrix_deserialize(A, user_type(), copy.data(), copy.size());
}

std::string serialize(GrB_Matrix A) {
  GrB_Index size = 0;
  check(GrB_Matrix_serializeSize(&size, A) == GrB_SUCCESS, "the matrix has a size");

  std::vector<char> blob(size);
  check(GrB_Matrix_serialize(blob.data(), &size, A) == GrB_SUCCESS, "the matrix is serialized");
  return {blob.data(), size};
}

// A search finds an entry only if the lines are in order.
void look_up_each_entry(GrB_Matrix A) {
  GrB_Index n = 0;
  check(GrB_Matrix_nvals(&n, A) == GrB_SUCCESS, "the matrix has a count");
  if (n > most_entries_read) return;

  expect_memory_for(most_entries_read * sizeof(GrB_Index));
  std::vector<GrB_Index> rows(n);
  std::vector<GrB_Index> columns(n);
  check(GrB_Matrix_extractTuples_FP64(rows.data(), columns.data(), nullptr, &n, A) == GrB_SUCCESS,
        "the entries can be listed");

  for (GrB_Index k = 0; k < std::min<GrB_Index>(n, 64); ++k) {
    double x = 0;
    GrB_Info info = GrB_Matrix_extractElement_FP64(&x, A, rows[k], columns[k]);
    if (info == GrB_DOMAIN_MISMATCH) {
      info = GrB_Matrix_extractElement_UDT(&x, A, rows[k], columns[k]);
    }
    check(info == GrB_SUCCESS, "each entry listed is found");
  }
}

}  // namespace

std::vector<std::string> seeds() {
  std::vector<std::string> blobs;
  for (const int layout : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
    for (const int method : {raw, lz4, zstandard}) {
      BlobRecipe recipe = example_in_layout(layout);
      recipe.method = method;
      blobs.push_back(make_blob(recipe));

      recipe.narrow = all_narrow;
      recipe.control = GxB_ANY_SPARSITY;
      recipe.blocks = 2;
      recipe.by_column = true;
      recipe.name = "name";
      blobs.push_back(make_blob(recipe));

      recipe.iso = true;
      recipe.type = recipe.value_size = recipe.blocks = 1;
      recipe.values = "\1";
      blobs.push_back(make_blob(recipe));
    }
  }

  blobs.push_back(make_blob({.version = 7'001'000, .indices = {3, 1, 0}}));
  blobs.push_back(make_blob({.type = 14, .value_size = user_type_size, .values = "onetwosix"}));
  return blobs;
}

void run(std::string_view input) {
  // Otherwise no change of length would get past the first check.
  if (input.size() < sizeof(uint64_t)) return;
  const std::string given = with_field<uint64_t>(std::string(input), 0, input.size());
  expect_memory_for(given.size() * expansion(given));

  GrB_Matrix A = nullptr;
  const GrB_Info info = open(&A, given);
  if (info != GrB_SUCCESS) {
    check(info == GrB_INVALID_OBJECT || info == GrB_DOMAIN_MISMATCH || info == GrB_OUT_OF_MEMORY,
          "a refusal has one of the documented codes");
    check(A == nullptr, "a refusal gives no matrix");
    return;
  }

  const std::string blob = serialize(A);
  GrB_Matrix B = nullptr;
  check(open(&B, blob) == GrB_SUCCESS, "our own blob opens");
  check(serialize(B) == blob, "a round trip changes nothing");

  look_up_each_entry(A);
  GrB_Matrix_free(&A);
  GrB_Matrix_free(&B);
}

}  // namespace fuzz

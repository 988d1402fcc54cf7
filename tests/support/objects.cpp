#include "support/objects.hpp"

#include <algorithm>

namespace support {
namespace {

using model::Entries;
using model::Entry;

Index dimension(Index n, Layout layout) {
  return layout.stride == 1 ? n : GrB_INDEX_MAX + 1;
}

Entries placed(const model::Matrix& A, Layout layout) {
  Entries entries = A.entries();
  for (Entry& entry : entries) {
    entry.i *= layout.stride;
    entry.j *= layout.stride;
  }
  return entries;
}

void fill(Collection C, const model::Matrix& A, Layout layout) {
  const Entries entries = placed(A, layout);
  if (entries.empty()) return;

  const auto like_first = [&](const Entry& entry) {
    return identical(entry.value, entries[0].value);
  };
  if (!std::all_of(entries.begin(), entries.end(), like_first)) {
    must(build(C, A.type(), entries, nullptr));
    return;
  }

  std::vector<Index> rows;
  std::vector<Index> columns;
  for (const Entry& entry : entries) {
    rows.push_back(entry.i);
    columns.push_back(entry.j);
  }

  const Scalar x = make_scalar(entries[0].value);
  must(C.vector ? GxB_Vector_build_Scalar(C.vector, rows.data(), x, rows.size())
                : GxB_Matrix_build_Scalar(C.matrix, rows.data(), columns.data(), x, rows.size()));
}

std::string describe_entry(const Entries& entries, size_t k) {
  if (k == entries.size()) return "missing";
  const auto& [i, j, x] = entries[k];
  return (testing::Message() << "(" << i << "," << j << ") = " << to_string(x)).GetString();
}

}  // namespace

Matrix empty_matrix(Type type, Index nrows, Index ncols, Layout layout) {
  Matrix A;
  must(GrB_Matrix_new(A.place(), handle_of(type), dimension(nrows, layout),
                      dimension(ncols, layout)));
  must(GrB_Matrix_set_INT32(A, layout.by_column ? GrB_COLMAJOR : GrB_ROWMAJOR,
                            GrB_STORAGE_ORIENTATION_HINT));
  return A;
}

Vector empty_vector(Type type, Index size, Layout layout) {
  Vector v;
  must(GrB_Vector_new(v.place(), handle_of(type), dimension(size, layout)));
  return v;
}

Scalar empty_scalar(Type type) {
  Scalar s;
  must(GrB_Scalar_new(s.place(), handle_of(type)));
  return s;
}

Matrix make_matrix(const model::Matrix& A, Layout layout) {
  Matrix C = empty_matrix(A.type(), A.nrows(), A.ncols(), layout);
  fill(C, A, layout);
  return C;
}

Vector make_vector(const model::Matrix& v, Layout layout) {
  Vector w = empty_vector(v.type(), v.nrows(), layout);
  fill(w, v, layout);
  return w;
}

Scalar make_scalar(const model::Value& x) {
  Scalar s = empty_scalar(x.type);
  set_element(s, x);
  return s;
}

Matrix dup(GrB_Matrix A) {
  Matrix copy;
  must(GrB_Matrix_dup(copy.place(), A));
  return copy;
}

testing::AssertionResult same_entries(const Entries& actual, const Entries& expected) {
  const auto agree = [](const Entry& a, const Entry& b) {
    return a.i == b.i && a.j == b.j && same(a.value, b.value);
  };
  const auto [a, e] =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end(), agree);
  if (a == actual.end() && e == expected.end()) return testing::AssertionSuccess();

  const size_t k = a - actual.begin();
  return testing::AssertionFailure()
         << "entry " << k << " of " << actual.size() << " is " << describe_entry(actual, k)
         << "; expected " << describe_entry(expected, k) << " of " << expected.size();
}

testing::AssertionResult holds(Collection actual, const model::Matrix& expected, Layout layout) {
  return same_entries(extract_tuples(actual, expected.type()), placed(expected, layout));
}

testing::AssertionResult same_value(const std::optional<model::Value>& actual,
                                    const std::optional<model::Value>& expected) {
  if (actual && expected ? same(*actual, *expected) : !actual && !expected) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "got " << (actual ? to_string(*actual) : "no value")
                                     << "; expected " << (expected ? to_string(*expected) : "none");
}

model::Value sum_of(Collection A, const model::BinaryOp& add) {
  return reduce(model::whole(add.ztype, 0), nullptr, monoid_of(add), A);
}

}  // namespace support

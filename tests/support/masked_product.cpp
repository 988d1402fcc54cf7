#include "support/masked_product.hpp"

#include <algorithm>

#include "support/scenario.hpp"

namespace support {
namespace {

// The model's product where M has entries. Beside a hub, the whole product would be nearly full.
model::Matrix product_at(const model::Matrix& M, const model::Semiring& semiring,
                         const model::Matrix& A, const model::Matrix& B) {
  std::vector<std::vector<Index>> rows(A.nrows());
  std::vector<std::vector<Index>> columns(B.ncols());
  for (const model::Entry& a : A.entries()) rows[a.i].push_back(a.j);
  for (const model::Entry& b : B.entries()) columns[b.j].push_back(b.i);

  model::Matrix T(semiring.add.ztype, M.nrows(), M.ncols());
  for (const auto& [i, j, m] : M.entries()) {
    std::vector<model::Value> terms;
    for (const Index k : rows[i].size() < columns[j].size() ? rows[i] : columns[j]) {
      if (!A.at(i, k) || !B.at(k, j)) continue;
      terms.push_back(semiring.multiply(*A.at(i, k), *B.at(k, j), {i, k}, {k, j}));
    }
    if (!terms.empty()) T.set(i, j, sum(semiring.add, terms));
  }
  return T;
}

// What a forced setting must do to a counter.
struct Trace {
  const char* setting;
  const char* value;
  const char* counter;
  bool moves;
};

constexpr Trace traces[] = {
    {"form", "saxpy", "saxpy_products", true},
    {"form", "saxpy", "dot_products", false},
    {"form", "dot", "dot_products", true},
    {"form", "dot", "saxpy_products", false},
    {"iteration", "scan", "scanned_pairs", true},
    {"iteration", "scan", "searched_pairs", false},
    {"iteration", "scan", "merged_pairs", false},
    {"iteration", "scan", "swapped_pairs", false},
    {"iteration", "coiterate", "searched_pairs", true},
    {"iteration", "coiterate", "scanned_pairs", false},
    {"iteration", "coiterate", "merged_pairs", false},
    {"iteration", "merge", "merged_pairs", true},
    {"iteration", "merge", "scanned_pairs", false},
    {"iteration", "merge", "searched_pairs", false},
    {"merge_limit", "0", "merged_pairs", false},
    {"intersect", "never", "intersected_pairs", false},
    {"bit_rows", "always", "bit_row_products", true},
    {"bit_rows", "never", "bit_row_products", false},
    {"strips", "always", "strip_products", true},
    {"strips", "never", "strip_products", false},
    {"kappa", "0", "searched_pairs", false},
    {"symmetry", "never", "symmetric_products", false},
    {"symmetry", "never", "symmetry_checks", false},
    {"arithmetic", "general", "general_products", true},
    {"parallel", "always", "parallel_regions", true},
    {"parallel", "never", "parallel_regions", false},
    {"marker_bits", "64", "marker_resets", false},
};

void expect_path(const Counters& since, const Settings& settings,
                 const std::vector<std::string>& moved) {
  for (const Trace& trace : traces) {
    const Settings::value_type setting(trace.setting, trace.value);
    if (std::find(settings.begin(), settings.end(), setting) == settings.end()) continue;
    EXPECT_EQ(since[trace.counter] > 0, trace.moves) << trace.counter;
  }
  for (const std::string& name : moved) EXPECT_GT(since[name], 0U) << name;
}

}  // namespace

MaskedProduct::MaskedProduct(const model::Semiring& semiring, const model::Matrix& M,
                             const model::Matrix& A, const model::Matrix& B, Transposes transposes)
    : semiring_(semiring),
      transposes_(transposes),
      nrows_(M.nrows()),
      ncols_(M.ncols()),
      A_(make_matrix(stored_form(A, transposes.first))),
      B_(make_matrix(stored_form(B, transposes.second))),
      M_(make_matrix(M)) {
  expect_entries(product_at(M, semiring, A, B));
}

MaskedProduct::MaskedProduct(const model::Semiring& semiring, const model::Matrix& A,
                             Transposes transposes)
    : semiring_(semiring),
      transposes_(transposes),
      nrows_(A.nrows()),
      ncols_(A.ncols()),
      A_(make_matrix(A)) {
  expect_entries(
      product_at(A, semiring, stored_form(A, transposes.first), stored_form(A, transposes.second)));
}

void MaskedProduct::expect_entries(const model::Matrix& T) {
  entries_ = T.entries();
  sum_ = reduce(semiring_.add, T);
  EXPECT_FALSE(entries_.empty()) << "an empty product shows little";
}

Matrix MaskedProduct::start() const {
  const auto or_A = [&](GrB_Matrix operand) { return operand != nullptr ? operand : A_; };

  Matrix C = empty_matrix(semiring_.add.ztype, nrows_, ncols_);
  must(GrB_mxm(C, or_A(M_), nullptr, handle_of(semiring_), A_, or_A(B_),
               descriptor_of({.structural = true}, transposes_)));
  return C;
}

void MaskedProduct::expect_right(const Settings& settings,
                                 const std::vector<std::string>& moved) const {
  SCOPED_TRACE(describe(settings));
  force({{"defer", "always"}, {"fuse", "always"}});
  force(settings);

  {
    SCOPED_TRACE("built");
    const Counters since;
    EXPECT_TRUE(same_entries(extract_tuples(start(), semiring_.add.ztype), entries_));
    EXPECT_EQ(since["products"], 1U);
    expect_path(since, settings, moved);
  }
  {
    SCOPED_TRACE("fused");
    const Counters since;
    EXPECT_TRUE(same_value(sum_of(start(), semiring_.add), sum_));
    EXPECT_EQ(since["fused"], 1U);
    EXPECT_EQ(since["products"], 0U);
    expect_path(since, settings, moved);
  }
}

void MaskedProduct::expect_right_for_all(const std::vector<Knob>& knobs,
                                         const std::vector<std::string>& moved) const {
  for (const Settings& settings : combinations(knobs)) {
    if (testing::Test::HasFailure()) return;
    expect_right(settings, moved);
  }
}

}  // namespace support

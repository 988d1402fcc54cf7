#include "support/dense_product.hpp"

namespace support {

DenseProduct::DenseProduct(const model::Semiring& semiring, const model::Matrix& A,
                           const model::Matrix& B, const std::optional<model::Matrix>& mask,
                           Transposes transposes)
    : semiring_(semiring),
      expected_(mask ? masked(product(semiring, A, B), *mask) : product(semiring, A, B)),
      transposes_(transposes),
      A_(make_matrix(stored_form(A, transposes.first))),
      B_(make_matrix(stored_form(B, transposes.second))) {
  if (mask) M_ = make_matrix(*mask);
}

void DenseProduct::expect_right_for_all(const std::vector<Knob>& knobs, const char* counted) const {
  const model::Entries expected = expected_.entries();
  const auto has_same_sign = [](const model::Entry& a, const model::Entry& b) {
    return identical(a.value, b.value);
  };

  for (const Settings& settings : combinations(knobs)) {
    force(settings);
    const Matrix C = empty_matrix(expected_.type(), expected_.nrows(), expected_.ncols());
    const uint64_t before = counter(counted);
    must(GrB_mxm(C, M_, nullptr, handle_of(semiring_), A_, B_,
                 descriptor_of({.structural = M_ != GrB_Matrix{}}, transposes_)));

    const std::string way = describe(settings) + name_of(expected_.type()) + ", " +
                            std::to_string(expected_.ncols()) + " columns";
    const model::Entries actual = extract_tuples(C, expected_.type());
    ASSERT_TRUE(same_entries(actual, expected)) << way;
    ASSERT_EQ(counter(counted), before + 1) << counted << " with " << way;
    if (semiring_.add.op == Op::plus) {
      ASSERT_TRUE(std::ranges::equal(actual, expected, has_same_sign))
          << "a zero's sign with " << way;
    }
  }
  for (const Knob& knob : knobs) force({{knob.name, knob.name == "threads" ? "0" : "auto"}});
}

model::Matrix without_rows(const model::Matrix& A, Index step) {
  model::Matrix result = A;
  for (const auto& [i, j, value] : A.entries()) {
    if (i % step == 0) result.remove(i, j);
  }
  return result;
}

}  // namespace support

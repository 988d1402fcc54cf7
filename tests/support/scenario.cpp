#include "support/scenario.hpp"

namespace support {

model::Matrix stored_form(const model::Matrix& A, bool transposed) {
  return transposed ? transpose(A) : A;
}

testing::AssertionResult reduces_right(Random& random, const Matrix& C,
                                       const model::Matrix& expected, const model::BinaryOp& add) {
  if (random.chance(0.3))
    return testing::AssertionResult(same_value(sum_of(C, add), reduce(add, expected)));

  const bool of_columns = random.chance(0.5);
  const model::Matrix sums = reduce_rows(add, stored_form(expected, of_columns));
  const Vector w = empty_vector(add.ztype, sums.nrows());
  must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, monoid_of(add), C,
                                of_columns ? GrB_DESC_T0 : nullptr));
  return holds(w, sums);
}

template <class Object>
Scenario<Object>::Scenario(Random& random, const model::Matrix& T, Index stride,
                           Transposes transposes)
    : expected_(random.any_matrix(T.nrows(), T.ncols())), stride_(stride) {
  const auto make = [&](const model::Matrix& A) {
    if constexpr (std::is_same_v<Object, Vector>) {
      return make_vector(A, {.stride = stride});
    } else {
      return make_matrix(A, random.layout(stride));
    }
  };

  // An output of the result's own type, without a cast, is the common case and has short cuts.
  if (random.chance(0.4)) expected_ = cast(expected_, T.type());

  const model::Write how = random.write(T.nrows(), T.ncols());
  C = make(expected_);
  if (how.mask) M = make(*how.mask);
  if (how.accum) accum = handle_of(*how.accum);
  desc = descriptor_of(how, transposes);
  expected_ = written(expected_, how, T);

  testing::Message text;
  text << T.nrows() << "x" << T.ncols() << " " << name_of(T.type()) << ", stride " << stride
       << ", mask " << (how.mask ? name_of(how.mask->type()) : "none") << ", accumulator "
       << (how.accum ? name_of(how.accum->xtype) : "none") << (how.replace ? ", replace" : "")
       << (how.structural ? ", structural" : "") << (how.complement ? ", complement" : "")
       << (transposes.first ? ", T0" : "") << (transposes.second ? ", T1" : "");
  description_ = text.GetString();
}

template <class Object>
testing::AssertionResult Scenario<Object>::output_is_right() const {
  return holds(C, expected_, {.stride = stride_}) << " [" << description_ << "]";
}

template class Scenario<Matrix>;
template class Scenario<Vector>;

}  // namespace support

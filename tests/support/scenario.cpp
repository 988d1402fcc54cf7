#include "support/scenario.hpp"

namespace support {

model::Matrix stored_form(const model::Matrix& A, bool transposed) {
  return transposed ? transpose(A) : A;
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

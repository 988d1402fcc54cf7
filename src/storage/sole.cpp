#include "storage/sole.hpp"

namespace tessera {

SoleMatrix SoleMatrix::from(const Matrix& A, const Matrix* leaving) {
  auto pattern = Sole<Pattern>::claim(A.pattern, leaving != nullptr ? &leaving->pattern : nullptr);
  auto values = Sole<Values>::claim(A.values, leaving != nullptr ? &leaving->values : nullptr);
  if (!pattern) pattern = Sole(copy_of(*A.pattern, Width::same));
  if (!values) values = Sole(copy_of_values(A));
  return {*std::move(pattern), *std::move(values)};
}

}  // namespace tessera

#include "storage/sole.hpp"

namespace tessera {

SoleMatrix SoleMatrix::from(const Matrix& A, const Matrix* leaving) {
  auto pattern = Sole<Pattern>::claim(A.pattern, leaving != nullptr ? &leaving->pattern : nullptr);
  auto values = Sole<Values>::claim(A.values, leaving != nullptr ? &leaving->values : nullptr);
  return {pattern ? *std::move(pattern) : Sole(copy_of(*A.pattern, Width::same)),
          values ? *std::move(values) : Sole(copy_of_values(A))};
}

}  // namespace tessera

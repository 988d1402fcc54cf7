// Seeded inputs, the same on every platform.

#pragma once

#include "support/objects.hpp"

namespace support {

enum class Values {
  // Zero and small powers of two of either sign. Their sums, products and quotients are exact in
  // floating point, so no order of evaluation changes a result and no tolerance is needed.
  // Complex values are never zero, as complex infinities do depend on the order.
  exact,

  // One of those for the whole matrix.
  iso,

  // Those, the ends of an integer's range, and the real types' -0.0, NaN and infinities.
  extreme
};

// While it lives, a failure prints its seed. TESSERA_TEST_SEED is added to every seed.
class Random {
 public:
  explicit Random(uint64_t seed, const char* file = __builtin_FILE(), int line = __builtin_LINE());

  Index below(Index n);
  bool chance(double probability);

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  Type type();
  model::Value value(Type type, Values values = Values::exact);

  model::Matrix matrix(Type type, Index nrows, Index ncols, double density,
                       Values values = Values::exact);

  // Of any type and density, and sometimes iso.
  model::Matrix any_matrix(Index nrows, Index ncols);

  // Row i has lengths[i % lengths.size()] entries.
  model::Matrix with_row_lengths(Type type, Index nrows, Index ncols,
                                 const std::vector<Index>& lengths, Values values = Values::exact);

  // A symmetric pattern with unsymmetric values and some diagonal entries. The last vertex and
  // every hundredth one are hubs with about `hub_degree` neighbours.
  model::Matrix graph(Type type, Index n, Index degree, Index hub_degree);

  Layout layout(Index stride = 1) { return {chance(0.5), stride}; }

  // Any kind of mask or none, any accumulator or none, with or without replace.
  model::Write write(Index nrows, Index ncols);

 private:
  uint64_t state_;
  testing::ScopedTrace trace_;
};

}  // namespace support

#include "support/random.hpp"

#include <cmath>
#include <cstdlib>
#include <numeric>

namespace support {
namespace {

uint64_t seed_offset() {
  const char* text = std::getenv("TESSERA_TEST_SEED");
  return text != nullptr ? std::strtoull(text, nullptr, 10) : 0;
}

}  // namespace

Random::Random(uint64_t seed, const char* file, int line)
    : state_(seed + seed_offset()), trace_(file, line, "seed " + std::to_string(state_)) {}

// SplitMix64.
Index Random::below(Index n) {
  uint64_t z = state_ += 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return (z ^ (z >> 31)) % n;
}

bool Random::chance(double probability) {
  return static_cast<double>(below(1'000'000)) < probability * 1e6;
}

Type Random::type() {
  return static_cast<Type>(below(model::type_count));
}

model::Value Random::value(Type type, Values values) {
  if (type == Type::boolean) return whole(type, chance(0.6));
  if (is_complex(type)) {
    return number(type, one_of<std::complex<double>>({1, -1, 2, {1, 1}, {-1, 1}, {2, -2}}));
  }

  if (values == Values::extreme && chance(0.25)) {
    const auto odd =
        is_floating(type) ? number(type, one_of<double>({-0.0, NAN})) : whole(type, -1);
    return one_of({lowest(type), highest(type), odd});
  }

  if (is_floating(type)) return number(type, one_of({0.0, 0.5, 1.0, 2.0, 4.0, -0.5, -1.0, -2.0}));
  if (is_signed(type)) return whole(type, one_of({0, 1, 2, 4, 8, -1, -2, -4}));
  return whole(type, one_of({0, 1, 2, 4, 8}));
}

model::Matrix Random::matrix(Type type, Index nrows, Index ncols, double density, Values values) {
  const model::Value shared = value(type);
  model::Matrix A(type, nrows, ncols);
  for (Index i = 0; i < nrows; ++i) {
    for (Index j = 0; j < ncols; ++j) {
      if (chance(density)) A.set(i, j, values == Values::iso ? shared : value(type, values));
    }
  }
  return A;
}

model::Matrix Random::any_matrix(Index nrows, Index ncols) {
  const Type any_type = type();
  const double density = one_of({0.0, 0.03, 0.1, 0.3, 0.3, 0.6, 0.6, 1.0});
  return matrix(any_type, nrows, ncols, density, chance(0.2) ? Values::iso : Values::exact);
}

model::Matrix Random::with_row_lengths(Type type, Index nrows, Index ncols,
                                       const std::vector<Index>& lengths, Values values) {
  const model::Value shared = value(type);
  std::vector<Index> columns(ncols);
  std::iota(columns.begin(), columns.end(), 0);

  model::Matrix A(type, nrows, ncols);
  for (Index i = 0; i < nrows; ++i) {
    for (Index k = 0; k < lengths[i % lengths.size()]; ++k) {
      std::swap(columns.at(k), columns[k + below(ncols - k)]);
      A.set(i, columns[k], values == Values::iso ? shared : value(type, values));
    }
  }
  return A;
}

model::Matrix Random::graph(Type type, Index n, Index degree, Index hub_degree) {
  const auto is_hub = [&](Index i) { return i % 100 == 50 || i == n - 1; };

  model::Matrix A(type, n, n);
  for (Index i = 0; i < n; ++i) {
    if (chance(0.3)) A.set(i, i, value(type));
    for (Index j = 0; j < i; ++j) {
      if (below(n) >= (is_hub(i) || is_hub(j) ? hub_degree : degree)) continue;
      A.set(i, j, value(type));
      A.set(j, i, value(type));
    }
  }
  return A;
}

model::Write Random::write(Index nrows, Index ncols) {
  model::Write how;
  if (chance(0.7)) how.mask = any_matrix(nrows, ncols);
  how.structural = chance(0.5);
  how.complement = chance(how.mask ? 0.4 : 0.15);
  how.replace = chance(0.5);
  if (chance(0.5)) {
    const Op op = one_of({Op::plus, Op::minus, Op::times, Op::first, Op::second, Op::ne});
    how.accum = model::BinaryOp(op, type());
  }
  return how;
}

}  // namespace support

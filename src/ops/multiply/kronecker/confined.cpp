#include "ops/multiply/kronecker/confined.hpp"

#include <algorithm>

#include "kernels/block/binary.hpp"
#include "ops/ewise/band.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/multiply/multiply_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/off_stack.hpp"
#include "storage/assembly.hpp"
#include "storage/block_reader.hpp"
#include "storage/layouts.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A block of the product's places, and where their factors are in one operand.
struct Factors {
  Index rows[block_size];
  Index columns[block_size];
  Index positions[block_size];
};

// Each of a range of the mask's entries has one factor in A and one in B. Flags those that have
// both.
void find_factors(const KroneckerProduct& product, const Pattern& mask, Range entries, Factors& a,
                  Factors& b, uint8_t* found) {
  const Shape block = product.B.shape();
  mask.locate(entries, b.rows, b.columns);

  for (size_t k = 0; k < entries.size(); ++k) {
    a.rows[k] = b.rows[k] / block.nrows;
    a.columns[k] = b.columns[k] / block.ncols;
    b.rows[k] %= block.nrows;
    b.columns[k] %= block.ncols;

    a.positions[k] = product.A.pattern->find(a.rows[k], a.columns[k]);
    b.positions[k] =
        a.positions[k] != absent ? product.B.pattern->find(b.rows[k], b.columns[k]) : absent;
    found[k] = b.positions[k] != absent;
  }
}

Matrix looked_up(const KroneckerProduct& product, const PatternPtr& mask) {
  const BinaryOp& op = product.op;
  constexpr double each = threshold::kronecker::nanoseconds_per_look_up;
  const auto test = [&](Range entries, uint8_t* flags) {
    const OffStack<std::array<Factors, 2>> factors;
    find_factors(product, *mask, entries, (*factors)[0], (*factors)[1], flags);
  };

  const PatternPtr pattern = Selection(mask, test, each).pattern();
  if (const auto constant = constant_result(op, product.A, product.B))
    return {pattern, iso_values(*constant)};

  const auto values = share<Values>(op.z, pattern->entries());
  const auto multiply = [&](Range range) {
    const OffStack<std::array<Factors, 2>> factors;
    const OffStack<BlockReader> left(*product.A.values, op.x, op.reads_x());
    const OffStack<BlockReader> right(*product.B.values, op.y, op.reads_y());
    const OffStack<Block> results(op.z);
    auto& [a, b] = *factors;

    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      uint8_t found[block_size];
      find_factors(product, *pattern, {first, first + n}, a, b, found);

      const void* x = left->at(a.positions, n);
      const void* y = right->at(b.positions, n);
      if (op.reads_position()) {
        map(op, results->data(), x, {a.rows, a.columns}, y, {b.rows, b.columns}, n);
      } else {
        map(op, results->data(), x, y, n);
      }
      std::memcpy(values->at(first), results->data(), n * op.z->size);
    }
  };

  parallel_for(pattern->entries(), multiply, each);
  return {pattern, values};
}

// The entries of a compressed matrix at whose places keeps(row, column) holds.
template <class Test>
Matrix entries_where(const Matrix& X, const Test& keeps) {
  const auto test = [&](Range entries, uint8_t* flags) {
    Index rows[block_size];
    Index columns[block_size];
    X.pattern->locate(entries, rows, columns);
    for (size_t k = 0; k < entries.size(); ++k)
      flags[k] = keeps(static_cast<int64_t>(rows[k]), static_cast<int64_t>(columns[k]));
  };
  return Selection(X.pattern, test, threshold::kronecker::nanoseconds_per_look_up).of(X);
}

// A band limits one linear function of a place: its row, its column, or their difference. That of
// an entry of the product is the sum of one number from each factor, so each operand can do without
// the entries that no entry of the other brings into the band.
KroneckerProduct near_band(KroneckerProduct product, const Band& band) {
  const bool limits_rows = band.slope == 0 && band.rows.size() < band.shape.nrows;
  const int64_t least = limits_rows ? static_cast<int64_t>(band.rows.begin) : band.first;
  const int64_t most = limits_rows ? static_cast<int64_t>(band.rows.end) - 1 : band.last;

  const auto of_b = [&](int64_t i, int64_t j) { return limits_rows ? i : j - band.slope * i; };
  const auto of_a = [&, block = product.B.shape()](int64_t i, int64_t j) {
    return of_b(i * static_cast<int64_t>(block.nrows), j * static_cast<int64_t>(block.ncols));
  };

  const auto prune = [&](Matrix& X, const auto& own, const Matrix& other, const auto& others) {
    List<int64_t> numbers;
    numbers.reserve(other.entries());
    other.pattern->for_each_row({0, other.entries()}, [&](Index row, Range entries) {
      for (Index p = entries.begin; p < entries.end; ++p) {
        numbers.push_back(
            others(static_cast<int64_t>(row), static_cast<int64_t>(other.pattern->columns[p])));
      }
    });
    std::ranges::sort(numbers);

    X = entries_where(X, [&](int64_t i, int64_t j) {
      const auto partner = std::ranges::lower_bound(numbers, least - own(i, j));
      return partner != numbers.end() && *partner <= most - own(i, j);
    });
  };

  prune(product.A, of_a, product.B, of_b);
  prune(product.B, of_b, product.A, of_a);
  return product;
}

}  // namespace

Matrix kronecker_within(const KroneckerProduct& product, const View& mask) {
  const double looking = static_cast<double>(mask.matrix.pattern->positions()) *
                         threshold::kronecker::entries_per_look_up;
  if (looking >= product.entries()) return kronecker(product);
  return looked_up(product, compressed(by_rows(mask).pattern));
}

Matrix select_from_kronecker(const KroneckerProduct& given, const ValueFilter& filter) {
  const std::optional<Band> band = Band::of(filter.test, given.shape());
  const Index slab = terms_per_slab(Consumer::selected);
  const bool is_small = given.entries() <= static_cast<double>(slab);
  const bool is_filled = given.A.pattern->is_full() && given.B.pattern->is_full() &&
                         constant_result(given.op, given.A, given.B);
  if (is_filled || (is_small && !band)) return filter.applied_to(kronecker(given));

  KroneckerProduct product{given.op, compressed(given.A), compressed(given.B)};
  if (band) product = near_band(product, *band);
  if (product.entries() == 0) return kronecker(product);
  if (band && band->is_narrow(product.entries())) return looked_up(product, band->pattern());

  // Whole rows of A give whole rows of the product.
  const Matrix A = product.A;
  const Index step = 1 + slab / product.B.entries();
  List<Matrix> slabs;
  for (Index first = 0, end = 0; first < A.entries(); first = end) {
    end = A.pattern->line_entries(A.pattern->line_of_entry(std::min(first + step, A.entries()) - 1))
              .end;
    product.A = slice(A, {first, end});
    slabs.push_back(compressed(filter.applied_to(kronecker(product))));
  }
  return join_slices(slabs);
}

}  // namespace tessera

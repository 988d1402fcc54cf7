#include "ops/multiply/spmv/hop.hpp"

#include "kernels/block/binary.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/settings.hpp"
#include "storage/block_reader.hpp"

namespace tessera {
namespace {

ValuesPtr row_values(const BinaryOp& multiply, const Matrix& x, const Matrix& A, Range row) {
  if (const auto constant = constant_result(multiply, x, A)) return iso_values(*constant);

  Block factors(multiply.x);
  if (multiply.reads_x()) {
    fill(factors.data(), Value(multiply.x, x.values->at(0), x.type()).data(), multiply.x->size,
         std::min<Index>(row.size(), block_size));
  }

  const auto values = share<Values>(multiply.z, row.size());
  BlockReader entries(*A.values, multiply.y, multiply.reads_y());
  for (Index done = 0; done < row.size(); done += block_size) {
    const size_t n = std::min<Index>(block_size, row.size() - done);
    map(multiply, values->at(done), factors.data(), entries.range(row.begin + done, n), n);
  }
  return values;
}

}  // namespace

std::optional<Matrix> hop(const Semiring& semiring, const Matrix& x, const Matrix& A) {
  const BinaryOp& multiply = semiring.multiply;
  const bool fits = x.pattern->nrows == 1 && x.entries() == 1 && !x.pattern->is_dense() &&
                    !A.pattern->is_dense() && !multiply.reads_position() && !multiply.is_user();
  if (!fits || forced_number(Setting::direction) || forced_number(Setting::push) ||
      forced_number(Setting::form))
    return {};

  // These arrive while the arrays are allocated.
  const Pattern& rows = *A.pattern;
  const Range row = rows.row_entries(x.pattern->columns[0]);
  __builtin_prefetch(item_at(rows.columns.as<void>(), row.begin, rows.columns.item_size()));
  __builtin_prefetch(A.values->at(row.begin));
  if (row.size() > threshold::spmv::longest_hop) return {};

  count(Counter::pushes);
  count(Counter::vector_terms, row.size());

  IndexArray columns(row.size(), rows.ncols);
  rows.columns.visit(
      [&](const auto* all) { IndexWriter(columns).copy(0, all + row.begin, row.size()); });

  return Matrix{row_pattern(rows.ncols, std::move(columns)), row_values(multiply, x, A, row)};
}

}  // namespace tessera

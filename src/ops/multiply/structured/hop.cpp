#include "ops/multiply/structured/hop.hpp"

#include "kernels/block/binary.hpp"
#include "plan/model/choice.hpp"
#include "runtime/counters.hpp"
#include "storage/block_reader.hpp"
#include "storage/line_finder.hpp"

namespace tessera {
namespace {

ValuesPtr row_values(const BinaryOp& multiply, const Matrix& x, const Matrix& A, Range row) {
  if (const auto constant = constant_result(multiply, x, A)) return iso_values(*constant);

  Block factors(multiply.x);
  if (multiply.reads_x()) {
    fill(factors.data(), Value(multiply.x, x.values->at(0), x.type()).data(), multiply.x->size,
         std::min<Index>(row.size(), block_size));
  }

  auto values = share<Values>(multiply.z, row.size());
  BlockReader entries(*A.values, multiply.y, multiply.reads_y());
  for (Index done = 0; done < row.size(); done += block_size) {
    const size_t n = std::min<Index>(block_size, row.size() - done);
    map(multiply, values->at(done), factors.data(), entries.range(row.begin + done, n), n);
  }
  return values;
}

}  // namespace

Matrix hop(const Product& product) {
  const Matrix& x = product.A.matrix;
  const Matrix& A = product.B.matrix;

  // These arrive while the arrays are allocated.
  const Pattern& rows = *A.pattern;
  const Index line = LineFinder(rows, 1).line_of(x.pattern->columns[0]);
  const Range row = line != absent ? rows.line_entries(line) : Range{};
  __builtin_prefetch(item_at(rows.columns.as<void>(), row.begin, rows.columns.item_size()));
  __builtin_prefetch(A.values->at(row.begin));

  explain_choice(setting_name(Setting::direction), "push", "the product is one row");
  count(Counter::pushes);
  count(Counter::vector_terms, row.size());

  IndexArray columns(row.size(), rows.ncols);
  const IndexWriter writer(columns);
  Matrix T{row_pattern(rows.ncols, std::move(columns)),
           row_values(product.semiring.multiply, x, A, row)};

  rows.columns.visit([&](const auto* all) { writer.copy(0, all + row.begin, row.size()); });
  return T;
}

}  // namespace tessera

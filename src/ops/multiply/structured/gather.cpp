#include "ops/multiply/structured/gather.hpp"

#include "ops/multiply/operands/pair_multiplier.hpp"
#include "ops/multiply/operands/views.hpp"
#include "plan/model/profile.hpp"
#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"
#include "storage/assembly.hpp"
#include "storage/line_finder.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Matrix gather_listed(const BinaryOp& multiply, const CompressedMatrix& A,
                     const CompressedMatrix& B) {
  const Pattern& picks = *A.pattern;
  const Pattern& rows = *B.pattern;
  const LineFinder finder(rows, picks.entries());
  const double length = static_cast<double>(rows.entries()) / static_cast<double>(rows.lines());
  const Chunks parts(picks.entries(), profile().vector_row + length * profile().gather_term);

  // Calls visit(row, A's entry, the entries of its row of B).
  const auto for_each_pick = [&](Range range, const auto& visit) {
    picks.for_each_row(range, [&](Index row, Range own) {
      const Index line = finder.line_of(picks.columns[own.begin]);
      const Range run = line != absent ? rows.line_entries(line) : Range{};
      if (run.size() > 0) visit(row, own.begin, run);
    });
  };

  Assembly assembly(picks.nrows, rows.ncols, parts.count());
  std::atomic<Index> total = 0;
  parts.run([&](size_t part, Range range) {
    Assembly::Tally tally;
    Index own = 0;
    for_each_pick(range, [&](Index row, Index /*p*/, Range run) {
      tally.add(row, run.size());
      own += run.size();
    });
    assembly.record(part, tally);
    total += own;
  });

  const std::optional<Value> constant = constant_result(multiply, A, B);
  require_room(total, sizeof(uint32_t) + (constant ? 0 : multiply.z->size));
  const Index entries = assembly.allocate();
  const auto values = constant ? nullptr : share<Values>(multiply.z, entries);

  parts.run([&](size_t part, Range range) {
    auto writer = assembly.writer(part);
    std::optional<OffStack<PairMultiplier>> multiplier;
    if (values) multiplier.emplace(multiply, A, B, values->at(writer.position()));

    rows.columns.visit([&](const auto* columns) {
      for_each_pick(range, [&](Index row, Index p, Range run) {
        writer.add(row, columns + run.begin, run.size());
        if (multiplier) (*multiplier)->add(p, run);
      });
    });
    if (multiplier) (*multiplier)->flush();
  });
  return {assembly.finish(), constant ? iso_values(*constant) : values};
}

}  // namespace

Matrix gather_rows(const Product& product) {
  count(Counter::gathered_products);
  const BinaryOp& multiply = product.semiring.multiply;
  const Product listed = with_compressed_operands(product);
  if (listed.A.matrix.entries() == 0 || listed.B.matrix.entries() == 0)
    return empty_matrix(multiply.z, product.A.nrows(), product.B.ncols());

  const CompressedMatrix A(by_rows(listed.A, Keep::yes));
  const CompressedMatrix B(by_rows(listed.B, Keep::yes));
  return allowed_by_mask(gather_listed(multiply, A, B), product);
}

}  // namespace tessera

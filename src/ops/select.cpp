#include "ops/select.hpp"

#include "ops/selection.hpp"
#include "storage/block_reader.hpp"

namespace tessera {

Matrix select(const Matrix& A, const IndexOp& op, const Value& scalar) {
  const Pattern& pattern = *A.pattern;
  Flags flags(A.entries());

  parallel_for(A.entries(), [&](Range range) {
    BlockReader reader(*A.values, op.x != nullptr ? op.x : A.type(), op.x != nullptr);
    Block results(op.z);
    Index rows[block_size];
    Index columns[block_size];

    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);

      if (op.reads_position()) {
        pattern.for_each_row({first, first + n}, [&](Index row, Range entries) {
          std::fill_n(rows + (entries.begin - first), entries.size(), row);
        });
        for (size_t k = 0; k < n; ++k) columns[k] = pattern.columns[first + k];
      }

      map(op, results.data(), reader.range(first, n), rows, columns, scalar, n);
      cast(flags.data() + first, type_of<bool>(), results.data(), op.z, n);
    }
  });

  return Selection(A.pattern, std::move(flags)).of(A);
}

}  // namespace tessera

#include "ops/select.hpp"

#include "ops/selection.hpp"
#include "storage/block_reader.hpp"

namespace tessera {

Matrix select(const Matrix& A, const IndexOp& op, const Value& scalar) {
  const Pattern& pattern = *A.pattern;

  const auto test = [&](Range entries, uint8_t* flags) {
    const size_t n = entries.size();
    Index rows[block_size];
    Index columns[block_size];

    if (op.reads_position()) {
      pattern.for_each_row(entries, [&](Index row, Range part) {
        std::fill_n(rows + (part.begin - entries.begin), part.size(), row);
      });
      for (size_t k = 0; k < n; ++k) columns[k] = pattern.columns[entries.begin + k];
    }

    BlockReader reader(*A.values, op.x != nullptr ? op.x : A.type(), op.x != nullptr);
    Block results(op.z);
    map(op, results.data(), reader.range(entries.begin, n), rows, columns, scalar, n);
    cast(flags, type_of<bool>(), results.data(), op.z, n);
  };

  return Selection(A.pattern, test, 3).of(A);
}

}  // namespace tessera

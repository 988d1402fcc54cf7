#include "ops/index/reshape.hpp"

#include "runtime/threads.hpp"
#include "storage/assembly.hpp"

namespace tessera {

// The entries keep their order, so the values are shared.
Matrix reshape(const Matrix& A, Shape shape) {
  const Pattern& pattern = *A.pattern;
  if (shape == A.shape()) return A;
  if (pattern.is_full()) return {full_pattern(shape), A.values};

  if (pattern.is_dense()) {
    Buffer<uint8_t> flags(pattern.positions());
    copy_bytes(flags.data(), pattern.flags.data(), flags.size());
    return {bitmap_pattern(shape, std::move(flags), A.entries()), A.values};
  }

  const Chunks parts(A.entries(), 10);
  const Matrix moved =
      assemble(shape, iso_values(Value::of(true)), parts, [&](size_t part, const auto& add) {
        pattern.for_each_row(parts[part], [&](Index row, Range entries) {
          for (Index p = entries.begin; p < entries.end; ++p) {
            const __uint128_t place =
                static_cast<__uint128_t>(row) * pattern.ncols + pattern.columns[p];
            add(static_cast<Index>(place / shape.ncols), static_cast<Index>(place % shape.ncols),
                A.values->at(p));
          }
        });
      });
  return {moved.pattern, A.values};
}

}  // namespace tessera

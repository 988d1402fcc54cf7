#include "ops/reduce.hpp"

#include "runtime/threads.hpp"

namespace tessera {

Sum reduce(const Matrix& A, const BinaryOp& add) {
  Sum total(add);
  if (A.is_iso()) {
    total.add_repeated(A.iso_value(add.z), A.entries());
    return total;
  }

  // The parts are added in order, so that round-off does not depend on which thread was first.
  const Chunks chunks(A.entries(), 1);
  List<Sum> parts(chunks.count(), total);
  chunks.run([&](size_t chunk, Range range) {
    parts[chunk].add(A.values->at(range.begin), A.type(), range.size());
  });

  for (const Sum& part : parts) total.add(part);
  return total;
}

}  // namespace tessera

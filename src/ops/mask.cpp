#include "ops/mask.hpp"

#include "ops/selection.hpp"
#include "storage/overlay.hpp"

namespace tessera {
namespace {

PatternPtr true_entries(const Matrix& M) {
  if (M.is_iso()) {
    bool value = false;
    cast(&value, type_of<bool>(), M.values->at(0), M.type(), 1);
    return value ? M.pattern : empty_pattern(M.pattern->nrows, M.pattern->ncols);
  }

  const auto is_true = [&](Range entries, uint8_t* flags) {
    cast(flags, type_of<bool>(), M.values->at(entries.begin), M.type(), entries.size());
  };
  return Selection(M.pattern, is_true).pattern();
}

}  // namespace

Mask make_mask(const View& M, bool structural, bool complement) {
  const PatternPtr places = structural ? M.matrix.pattern : true_entries(M.matrix);
  return {View{structure_of(places), M.transposed}, complement};
}

Matrix restrict_to(const Matrix& A, const Pattern& places, bool complement) {
  Buffer<uint8_t> flags(A.entries());
  const Overlay overlay(*A.pattern, places);

  overlay.run([&](size_t part) {
    overlay.walk(part, [&](Index /*row*/, Index /*column*/, Index p, Index q) {
      if (p != absent) flags[p] = (q != absent) != complement;
    });
  });
  return Selection(A.pattern, flags).of(A);
}

}  // namespace tessera

#include "opencl/write_back.hpp"

#include "opencl/elementwise.hpp"

namespace tessera::opencl {
namespace {

// A step of a search: it changes a vector only at the entries of T, or of the mask.
bool is_patch(const WriteBack& how, const Block& T) {
  const Pattern& old = *how.old->pattern;
  if (old.nrows > 1 || T.pattern->is_dense() || (how.replaces && how.mask)) return false;
  if (!device::is_in_proportion(old.ncols, old.positions + T.pattern->positions)) return false;

  if (how.accum) return true;
  return how.mask && !how.mask->is_complemented && !how.mask->block.pattern->is_dense();
}

// The old vector as a bitmap with a value for each place, in arrays that may be written.
Block writable(const WriteBack& how) {
  const Block old = dense(*how.old);
  Device& device = old.device();
  const uint32_t n = old.pattern->size();

  Buffer flags = old.pattern->flags;
  if (!flags) {
    flags = device.filled(n, 1);
  } else if (!how.may_overwrite) {
    flags = device.part_of(flags, 0, n);
  }

  Values values = old.values;
  if (values.is_iso || !how.may_overwrite) values = expanded(device, values, n);
  return {dense_pattern(device, 1, n, flags), values};
}

Block patched(const WriteBack& how, const Block& T) {
  Device& device = T.device();
  const Block written = how.accum
                            ? united(&*how.accum, entries_at(*how.old, T.pattern), T, how.type, 0)
                            : Block{T.pattern, cast(T, how.type)};
  const PatternPtr cleared = how.accum ? written.pattern : how.mask->places();
  Block C = writable(how);

  // Nothing is allocated or built from here on, so a refusal leaves the old value whole.
  const Buffer& places = written.pattern->columns;
  if (cleared != written.pattern)
    device.run("set_flags", cleared->size(), C.pattern->flags, cleared->columns, none, 0);
  device.run("set_flags", written.pattern->size(), C.pattern->flags, places, none, 1);
  move_values(device, C.values, places, written.values, none, written.pattern->size());

  host.count(Counter::device_patches, how.may_overwrite ? 1 : 0);
  return C;
}

}  // namespace

Block write_back(const WriteBack& how, const Computed& computed) {
  const Block T = how.mask && !computed.is_masked ? how.mask->allowed_part(computed.T) : computed.T;
  const bool keeps_old = how.old && (how.accum || (how.mask && !how.replaces));
  if (!keeps_old) return {T.pattern, cast(T, how.type)};
  if (is_patch(how, T)) return patched(how, T);

  if (!how.accum)
    return united(nullptr, how.mask->opposite().allowed_part(*how.old), T, how.type, how.first_row);

  const Block kept = how.mask && how.replaces ? how.mask->allowed_part(*how.old) : *how.old;
  return united(&*how.accum, kept, T, how.type, how.first_row);
}

}  // namespace tessera::opencl

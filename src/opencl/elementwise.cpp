#include "opencl/elementwise.hpp"

namespace tessera::opencl {
namespace {

// An operand's values at the positions of another pattern: through a list, or else at the same
// positions, where there may be flags.
struct Aligned {
  Values values;
  Buffer positions = {};
  Buffer flags = {};

  auto arguments() const { return std::tuple(values.data, values.step(), positions, flags); }
};

bool is_constant(const Function& f, const Values& x, const Values& y) {
  return !f.reads_position && (!f.reads_x || x.is_iso) && (!f.reads_y || y.is_iso);
}

struct Targets {
  Values values;
  Buffer flags = {};
  bool keeps_lone = false;
};

void run_combine(const Function& f, const Pattern& places, uint32_t n, const Targets& z,
                 const Aligned& x, const Aligned& y, uint32_t first_row) {
  const auto domain = f.reads_position ? places.domain() : std::tuple(none, none, places.ncols);
  places.device.run(places.device.kernel(Source::combine, text_of(f), "gb_combine"), n,
                    z.values.data, z.flags, x.arguments(), y.arguments(), z.keeps_lone ? 1 : 0,
                    domain, first_row);
}

// They are set where both have an entry.
Values combined(const Function& f, const Pattern& places, const Aligned& x, const Aligned& y,
                uint32_t first_row) {
  if (is_constant(f, x.values, y.values)) {
    Values z = new_values(places.device, f.z, 1);
    z.is_iso = true;
    run_combine(f, places, 1, {z}, {x.values}, {y.values}, first_row);
    return z;
  }

  const Values z = new_values(places.device, f.z, places.positions);
  run_combine(f, places, places.size(), {z}, x, y, first_row);
  return z;
}

// `found` gets a flag for each position, if it is not null.
Buffer positions_in(const Pattern& other, const Pattern& places, const Buffer& found = none) {
  Buffer positions = places.device.indices(places.size());
  places.device.run("find", places.size(), positions, found, places.domain(), other.lookup());
  return positions;
}

// Of two sets of flags, where null stands for all.
Buffer common_flags(Device& device, const Buffer& a, const Buffer& b, uint64_t count) {
  if (!a || !b || a == b) return a ? a : b;

  Buffer both = device.allocate(count);
  device.run("join_flags", count, both, a, b, 1);
  return both;
}

Buffer joint_flags(Device& device, const Buffer& a, const Buffer& b, uint64_t count) {
  if (!a || !b || a == b) return a && b ? a : none;

  Buffer either = device.allocate(count);
  device.run("join_flags", count, either, a, b, 0);
  return either;
}

// The union of two patterns, and where their entries are in it.
struct Union {
  PatternPtr pattern;
  Buffer in_a = {};
  Buffer in_b = {};
};

Union union_of(const PatternPtr& a, const PatternPtr& b) {
  Device& device = a->device;
  if (a == b) return {a};
  if (a->is_dense())
    return {dense_pattern(device, a->nrows, a->ncols,
                          joint_flags(device, a->flags, b->flags, a->positions))};

  const Buffer is_new = device.allocate(b->size());
  device.run("allow", b->size(), is_new, none, b->domain(), 0, a->lookup(), none, 0, 0, 0, 1);
  const PatternPtr rest = filtered({b, {none, {}, true}}, is_new).pattern;
  if (rest->positions == 0) {
    const Buffer in_b = positions_in(*b, *a);
    return {a, none, in_b};
  }

  const uint32_t n = narrow(a->positions + rest->positions);
  const Buffer offsets = device.indices(a->nrows + 1);
  const Buffer columns = device.indices(n);
  const Buffer in_a = device.filled(size_t{n} * sizeof(uint32_t), 0xFF);
  device.run("add_offsets", a->nrows + 1, offsets, a->offsets, rest->offsets);
  device.run("merge_into", a->size(), in_a, columns, a->domain(), rest->lookup());
  device.run("merge_into", rest->size(), none, columns, rest->domain(), a->lookup());

  const PatternPtr both = shared({device, a->nrows, a->ncols, n, offsets, columns});
  const Buffer in_b = positions_in(*b, *both);
  return {both, in_a, in_b};
}

}  // namespace

Values operand(const Block& A, const Type& type, bool is_read) {
  return is_read ? cast(A, type) : Values{none, type, true};
}

Block applied(const Function& f, const Block& A, const Values& scalar, uint32_t first_row) {
  const Aligned x{operand(A, f.x, f.reads_x), none, A.pattern->flags};
  return {A.pattern,
          combined(f, *A.pattern, x, {operand({A.pattern, scalar}, f.y, f.reads_y)}, first_row)};
}

Block selected(const Function& test, const Block& A, const Values& scalar, uint32_t first_row) {
  Device& device = A.device();
  const uint32_t n = A.pattern->size();
  Values passes = cast(applied(test, A, scalar, first_row), *type_of<bool>());
  if (passes.is_iso) passes = expanded(device, passes, n);
  return filtered(A, common_flags(device, passes.data, A.pattern->flags, n));
}

Block intersected(const Function& f, const Block& A, const Block& B, uint32_t first_row) {
  Device& device = A.device();
  const Pattern& a = *A.pattern;
  const Pattern& b = *B.pattern;
  Aligned x{operand(A, f.x, f.reads_x)};
  Aligned y{operand(B, f.y, f.reads_y)};

  if (a.is_dense() && b.is_dense()) {
    x.flags = common_flags(device, a.flags, b.flags, a.positions);
    const PatternPtr places = dense_pattern(device, a.nrows, a.ncols, x.flags);
    return {places, combined(f, *places, x, y, first_row)};
  }

  // It walks the smaller compressed one, and looks its places up in the other.
  const bool walks_a = b.is_dense() || (!a.is_dense() && a.positions <= b.positions);
  const PatternPtr& places = walks_a ? A.pattern : B.pattern;
  const Pattern& other = walks_a ? b : a;
  Aligned& looked_up = walks_a ? y : x;

  const Buffer found = &a == &b || other.is_full() ? none : device.allocate(places->size());
  if (found || (other.is_full() && !looked_up.values.is_iso))
    looked_up.positions = positions_in(other, *places, found);

  const Block all{places, combined(f, *places, x, y, first_row)};
  return found ? filtered(all, found) : all;
}

Block united(const Function* f, const Block& A, const Block& B, const Type& type,
             uint32_t first_row) {
  if (A.pattern->positions == 0) return {B.pattern, cast(B, type)};
  if (B.pattern->positions == 0) return {A.pattern, cast(A, type)};
  if (A.pattern->is_dense() != B.pattern->is_dense())
    return united(f, dense(A), dense(B), type, first_row);

  Device& device = A.device();
  const Union both = union_of(A.pattern, B.pattern);
  const uint32_t n = both.pattern->size();
  const Aligned a{cast(A, type), both.in_a, A.pattern->flags};
  const Aligned b{cast(B, type), both.in_b, B.pattern->flags};
  const Values z = new_values(device, type, n);

  const auto is_own = [&](const Type& other) { return is_same_type(other, type); };
  if (f != nullptr && is_own(f->x) && is_own(f->y) && is_own(f->z)) {
    run_combine(*f, *both.pattern, n, {z, none, true}, a, b, first_row);
    return {both.pattern, z};
  }

  move_values(device, z, none, a.values, a.positions, n, a.flags);
  move_values(device, z, none, b.values, b.positions, n, b.flags);
  if (f == nullptr) return {both.pattern, z};

  const Targets pairs{new_values(device, f->z, n), device.allocate(n)};
  run_combine(*f, *both.pattern, n, pairs, {operand(A, f->x, f->reads_x), a.positions, a.flags},
              {operand(B, f->y, f->reads_y), b.positions, b.flags}, first_row);
  move_values(device, z, none, cast({both.pattern, pairs.values}, type), none, n, pairs.flags);
  return {both.pattern, z};
}

Block entries_at(const Block& A, const PatternPtr& places) {
  Device& device = A.device();
  const Buffer found = device.allocate(places->size());
  const Buffer positions = positions_in(*A.pattern, *places, found);

  const Values values = new_values(device, A.values.type, places->positions);
  move_values(device, values, none, A.values, positions, places->size());
  return filtered({places, values}, found);
}

}  // namespace tessera::opencl

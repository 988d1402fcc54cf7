#include "opencl/products.hpp"

#include "opencl/elementwise.hpp"

namespace tessera::opencl {
namespace {

void set_factors(Fold& fold, const Function& multiply, const Block& A, const Block& B) {
  fold.a = operand(A, multiply.x, multiply.reads_x);
  fold.b = operand(B, multiply.y, multiply.reads_y);
}

// Each term's entries of A and B, and its place. There are no rows if A has only one.
struct TermList {
  void keep(Device& device, const Buffer& order, uint32_t kept) {
    for (Buffer* array : {&in_a, &in_b, &rows, &columns})
      *array = gathered(device, *array, order, kept);
    count = kept;
  }

  uint32_t count;
  Buffer in_a;
  Buffer in_b;
  Buffer columns;
  Buffer rows = {};
};

void sort_by_place(Device& device, TermList& terms, uint32_t nrows, uint32_t ncols) {
  Buffer order = sorted(device, {terms.columns, none}, terms.count, ncols).payloads;
  if (terms.rows) {
    const Buffer rows = gathered(device, terms.rows, order, terms.count);
    order = sorted(device, {rows, order}, terms.count, nrows).payloads;
  }
  terms.keep(device, order, terms.count);
}

}  // namespace

Block multiply_by_dense(const Semiring& semiring, const Block& A, const Block& B,
                        const Buffer& allowed, uint32_t first_row) {
  Device& device = A.device();
  const Pattern& rows = *A.pattern;
  const uint32_t width = B.pattern->ncols;
  const uint32_t places = narrow(uint64_t{rows.nrows} * width);
  narrow(B.pattern->positions);

  Fold fold{.terms = Terms::rows,
            .tasks = places,
            .bins = bins_of_rows(rows),
            .found = device.allocate(places),
            .allowed = allowed,
            .domain = {none, none, width},
            .offsets = rows.offsets,
            .a_columns = rows.columns,
            .flags = B.pattern->flags,
            .first_row = first_row};
  set_factors(fold, semiring.multiply, A, B);
  return {dense_pattern(device, rows.nrows, width, fold.found), fold.run(device, semiring)};
}

Block multiply_at(const Semiring& semiring, const PatternPtr& places, const Block& A,
                  const Block& columns_of_B, uint32_t first_row) {
  Device& device = A.device();
  Fold fold{.terms = Terms::dots,
            .tasks = places->size(),
            .bins = bins_of_dots(*places, *A.pattern, *columns_of_B.pattern),
            .found = device.allocate(places->size()),
            .domain = places->domain(),
            .offsets = A.pattern->offsets,
            .a_columns = A.pattern->columns,
            .b_offsets = columns_of_B.pattern->offsets,
            .b_columns = columns_of_B.pattern->columns,
            .first_row = first_row};
  set_factors(fold, semiring.multiply, A, columns_of_B);
  return filtered({places, fold.run(device, semiring)}, fold.found);
}

Expansion::Expansion(Block A, Block B) : A_(std::move(A)), B_(std::move(B)) {
  Device& device = A_.device();
  const uint32_t n = A_.pattern->size();
  const Buffer lengths = device.indices(n);
  device.run("lengths_of", n, lengths, A_.pattern->columns, B_.pattern->offsets, none, none);

  starts_ = running_sums(device, lengths, n);
  terms_ = device.read_index(starts_, n);
}

Block Expansion::multiply(const Semiring& semiring, const Mask* mask, uint32_t first_row) const {
  Device& device = A_.device();
  const Pattern& a = *A_.pattern;
  const Pattern& b = *B_.pattern;

  const uint32_t n = narrow(terms_);
  TermList terms{n, device.indices(n), device.indices(n), device.indices(n)};
  device.run("runs_of", n, terms.in_a, starts_, a.size());
  device.run("list_terms", n, terms.in_b, terms.columns, terms.in_a, starts_, a.columns, b.offsets,
             b.columns);
  terms.rows = gathered(device, a.rows(), terms.in_a, n);

  if (mask != nullptr) {
    const Selection allowed(device, mask->allows(n, {terms.rows, terms.columns, b.ncols}), n);
    terms.keep(device, allowed.list, allowed.count);
  }
  sort_by_place(device, terms, a.nrows, b.ncols);

  const Buffer is_first = device.allocate(terms.count);
  device.run("flag_first", terms.count, is_first, terms.rows, terms.columns);
  const Selection runs(device, is_first, terms.count);
  device.run("shift", 1, runs.list, runs.count, none, 0, terms.count, 0, 0);

  const PatternPtr places =
      listed_pattern(device, a.nrows, b.ncols, gathered(device, terms.rows, runs.list, runs.count),
                     gathered(device, terms.columns, runs.list, runs.count), runs.count);
  Fold fold{.terms = Terms::listed,
            .tasks = runs.count,
            .bins = bins_of_runs(device, runs.list, runs.count, terms.count),
            .domain = places->domain(),
            .offsets = runs.list,
            .a_columns = a.columns,
            .in_a = terms.in_a,
            .in_b = terms.in_b,
            .first_row = first_row};
  set_factors(fold, semiring.multiply, A_, B_);
  return {places, fold.run(device, semiring)};
}

}  // namespace tessera::opencl

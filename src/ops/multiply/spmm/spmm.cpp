#include "ops/multiply/spmm/spmm.hpp"

#include "kernels/block/binary.hpp"
#include "ops/multiply/spmm/multiplication.hpp"
#include "runtime/counters.hpp"
#include "runtime/flags.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Matrix sparse_operand(View A, bool is_read) {
  A.matrix = compressed(A.matrix, Keep::yes);
  if (!is_read && A.transposed) A.matrix = structure_of(A.matrix.pattern);
  if (A.transposed && A.matrix.is_iso() && !has_transpose(A.matrix) &&
      !is_forced(Setting::symmetry, When::never)) {
    is_symmetric(*A.matrix.pattern);
  }
  return by_rows(A, Keep::yes);
}

struct Operands {
  explicit Operands(const Product& product)
      : type(product.semiring.add.z),
        width(product.B.ncols()),
        B(product.B, product.semiring.multiply.y) {
    explain_choice(setting_name(Setting::form), "spmm",
                   "one operand is dense, so whole rows are added");
    count(Counter::dense_products);

    const Matrix A =
        with_partners(sparse_operand(product.A, product.semiring.multiply.reads_x()), nullptr, B);
    if (A.entries() == 0) return;

    rows.emplace(A);
    multiplication.emplace(product.semiring, rows->csr().matrix(), B);
  }

  Index height() const { return rows->csr().pattern().nrows; }
  Index places() const { return Shape{height(), width}.places(); }

  // Calls visit(rows) for each run of a tile's rows that have entries.
  template <class Visitor>
  void for_each_run(const DenseTile& tile, const Visitor& visit) const {
    const uint32_t* offsets = rows->csr().for_spmm().offsets;
    for (Index first = tile.rows.begin; first < tile.rows.end;) {
      Index end = first;
      while (end < tile.rows.end && offsets[end] < offsets[end + 1]) ++end;
      if (end > first) visit(Range{first, end});
      first = end + 1;
    }
  }

  const Type* type;
  Index width;
  DenseRows B;

  // There are none if the product has no entries.
  std::optional<FilledRows> rows;
  std::optional<Multiplication> multiplication;
};

// Hands over tiles whose values have been cast to `stored_as`, and then to the type of their sum.
void stream_terms(const Operands& product, const Type* stored_as, const Type* summed_as,
                  FunctionRef<void(const DenseTile&)> take) {
  List<std::array<Bytes, 2>> rooms(product.multiplication->tasks().threads());

  product.multiplication->stream(nullptr, [&](DenseTile tile) {
    const Type* type = product.type;
    const size_t n = tile.rows.size() * tile.columns.size();
    Bytes* room = rooms[tile.task.thread].data();

    for (const Type* next : {stored_as, summed_as}) {
      if (next == type) continue;

      room->make_room(n * next->size);
      cast(room->data(), next, tile.values, std::exchange(type, next), n);
      tile.values = (room++)->data();
      tile.stride = tile.columns.size() * next->size;
    }
    take(tile);
  });
}

Matrix sum_rows(const Operands& product, const Type* type, const BinaryOp& add) {
  const size_t size = add.z->size;
  const auto sums = share<Values>(add.z, product.height());

  stream_terms(product, type, add.z, [&](const DenseTile& tile) {
    const size_t taken = tile.columns.begin == 0 ? 1 : 0;
    if (taken > 0) std::memset(sums->at(tile.rows.begin), 0, tile.rows.size() * size);

    product.for_each_run(tile, [&](Range run) {
      for (Index row = run.begin; row < run.end; ++row) {
        if (taken > 0) std::memcpy(sums->at(row), tile.row(row), size);
        fold(add, sums->at(row), tile.row(row) + taken * size, tile.columns.size() - taken);
      }
    });
  });
  return product.rows->as_row(sums);
}

// Each task has sums of its own, which are added in order.
Matrix sum_columns(const Operands& product, const Type* type, const BinaryOp& add) {
  struct Part {
    std::shared_ptr<Values> sums;
    Index begun = 0;  // the columns that have a term
  };
  List<Part> parts(product.multiplication->tasks().count());

  stream_terms(product, type, add.z, [&](const DenseTile& tile) {
    Part& part = parts[tile.task.number];
    product.for_each_run(tile, [&](Range run) {
      if (!part.sums) part.sums = share<Values>(add.z, product.width);

      std::byte* const sums = part.sums->at(tile.columns.begin);
      if (std::exchange(part.begun, tile.columns.end) < tile.columns.end)
        std::memcpy(sums, tile.row(run.begin++), tile.stride);
      for (Index row = run.begin; row < run.end; ++row)
        map(add, sums, sums, tile.row(row), tile.columns.size());
    });
  });

  std::erase_if(parts, [](const Part& part) { return !part.sums; });
  std::byte* const total = parts[0].sums->at(0);
  for (size_t k = 1; k < parts.size(); ++k)
    map(add, total, total, parts[k].sums->at(0), product.width);
  return {full_pattern({1, product.width}), parts[0].sums};
}

}  // namespace

Matrix spmm(const Product& product, const std::shared_ptr<Values>& room) {
  const Operands operands(product);
  if (!operands.rows) return empty_matrix(operands.type, product.A.nrows(), operands.width);

  const bool fits = room && operands.height() == product.A.nrows();
  const auto C = fits ? room : share<Values>(operands.type, operands.places());
  operands.multiplication->compute(*C);
  return allowed_by_mask(operands.rows->product(C, operands.width), product);
}

Matrix select_from_spmm(const Product& product, const ValueFilter& filter) {
  const Operands operands(product);
  const Index width = operands.width;
  if (!operands.rows) return empty_matrix(operands.type, product.A.nrows(), width);

  const auto C = share<Values>(operands.type, operands.places());
  Buffer<uint8_t> flags(operands.places());
  std::atomic<Index> kept = 0;

  operands.multiplication->stream(C.get(), [&](const DenseTile& tile) {
    // Where a tile has whole rows, those of a run lie together.
    const bool is_whole = tile.columns.size() == width;
    const auto for_each_stretch = [&](Range rows, const auto& visit) {
      if (is_whole) return visit(rows.begin * width, rows.size() * width);
      for (Index row = rows.begin; row < rows.end; ++row)
        visit(row * width + tile.columns.begin, tile.columns.size());
    };

    for_each_stretch(tile.rows, [&](Index first, size_t n) { std::memset(&flags[first], 0, n); });
    operands.for_each_run(tile, [&](Range run) {
      for_each_stretch(run, [&](Index first, size_t n) { std::memset(&flags[first], 1, n); });
    });

    Index own = 0;
    for_each_stretch(tile.rows, [&](Index first, size_t n) {
      filter.apply(C->at(first), C->type, &flags[first], n);
      own += count_set(&flags[first], n);
    });
    kept += own;
  });

  const Matrix listed{bitmap_pattern({operands.height(), width}, std::move(flags), kept), C};
  return operands.rows->in_own_rows(listed);
}

Sum sum_of_spmm(const Product& product, const Type* type, const BinaryOp& add) {
  const Operands operands(product);
  Sum total(add);
  if (!operands.rows) return total;

  List<Sum> parts(operands.multiplication->tasks().count(), total);
  stream_terms(operands, type, add.z, [&](const DenseTile& tile) {
    Sum own(add);
    operands.for_each_run(tile, [&](Range run) {
      own.add(tile.row(run.begin), add.z, run.size() * tile.columns.size());
    });
    parts[tile.task.number].add(own);
  });

  for (const Sum& part : parts) total.add(part);
  return total;
}

Matrix sum_lines_of_spmm(const Product& product, const Type* type, const BinaryOp& add,
                         Lines lines) {
  const Operands operands(product);
  if (!operands.rows)
    return empty_matrix(add.z, 1, lines == Lines::rows ? product.A.nrows() : operands.width);
  return lines == Lines::rows ? sum_rows(operands, type, add) : sum_columns(operands, type, add);
}

}  // namespace tessera

#include "ops/multiply/spmm/multiplication.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/direct.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

SparseRows from_row(SparseRows A, Index first) {
  if (A.offsets != nullptr) A.offsets += first;
  return A;
}

}  // namespace

Multiplication::Multiplication(const Semiring& semiring, const Matrix& A, const DenseRows& B)
    : semiring_(semiring),
      A_(semiring.multiply.reads_x()
             ? cast(A, semiring.multiply.x)
             : Matrix{A.pattern, iso_values(Value::of(1).as(semiring.multiply.x))}),
      B_(B),
      width_(B.shape().ncols),
      item_size_(semiring.add.z->size),
      tasks_(A_.pattern(), B.row_bytes()) {
  const auto& [add, multiply] = semiring;
  const bool may_fuse = !forced_number(Setting::arithmetic);

  // A has ones for `second`.
  const RegisteredKernels scaled =
      registered(add, multiply.code == Opcode::second ? Opcode::times : multiply.code);
  const RegisteredKernels own = registered(add, swapped(multiply).code);
  const bool is_narrow = kernel_type(add.z) != add.z;
  const char* arithmetic = setting_name(Setting::arithmetic);

  if (may_fuse && scaled.has_tiles) {
    explain_choice(arithmetic, "fused", "plus-times on real numbers has tuned kernels");
    tuned_ = kernels<uint32_t>().spmm(scaled.fused->type);
    choice_ = choose_blocks(A, A_, multiply.reads_x(), B.shape(), tasks_.nanoseconds());

    explain_choice(Setting::blocks, choice_.mode);
    explain_choice(Setting::order, choice_.order);
    explain_choice(Setting::slice, choice_.slice);
    count(Counter::blocked_products, choice_.blocks != nullptr);
  } else if (may_fuse && own.fused &&
             (!is_narrow || B.row_bytes() <= threshold::spmm::longest_widened_row)) {
    explain_choice(arithmetic, "fused", "there is a kernel for this semiring and type");
    kernel_ = kernels<uint32_t>().ring_rows(*own.fused);
    coding_ = own.fused->coding;
    if (!is_narrow) return;

    A_ = CsrMatrix(cast(A_.matrix(), kernel_type(add.z)));
    widened_B_ = cast(B.matrix(), kernel_type(add.z)).values;
  } else {
    // Long blocks of narrow numbers fill the vectors best.
    const auto terms = [&] {
      return static_cast<double>(A.entries()) * static_cast<double>(width_);
    };
    if (!own.fused || !may_fuse) loops_ = choose_loops(semiring, terms);

    explain_unfused(semiring, loops_,
                    !may_fuse   ? "forced"
                    : own.fused ? "the type is narrow"
                                : own.lack);
    count(Counter::general_products);
  }
}

void Multiplication::compute(Values& C) const {
  for_each_slice([&](Range columns, DenseSlice dense) {
    dense.C = C.at(columns.begin);
    dense.streams = tuned_ && !choice_.blocks && should_stream(dense, A_.pattern().nrows, C.type);

    tasks_.run([&](RowTask task) {
      DenseSlice own = dense;
      own.C = C.at(task.first * width_ + columns.begin);
      multiply({task.first, task.end}, own);
    });
  });
}

void Multiplication::stream(Values* C, FunctionRef<void(const DenseTile&)> take) const {
  List<Bytes> rooms(tasks_.threads());

  for_each_slice([&](Range columns, DenseSlice dense) {
    const size_t row_bytes = columns.size() * item_size_;
    const Index height =
        std::max<Index>(threshold::spmm::tile_bytes / row_bytes / block_rows, 1) * block_rows;
    if (C == nullptr) dense.c_stride = columns.size();

    tasks_.run([&](RowTask task) {
      Bytes& room = rooms[task.thread];
      if (C == nullptr) room.make_room(std::min<Index>(height, task.end - task.first) * row_bytes);

      DenseSlice own = dense;
      for (Index first = task.first; first < task.end; first += height) {
        const Range rows{first, std::min<Index>(first + height, task.end)};
        std::byte* const values =
            C != nullptr ? C->at(first * width_ + columns.begin) : room.data();
        own.C = values;
        multiply(rows, own);
        take({task, rows, columns, values, own.c_stride * item_size_});
      }
      count(Counter::streamed_tiles, (task.end - task.first + height - 1) / height);
    });
  });
}

void Multiplication::for_each_slice(
    FunctionRef<void(Range columns, DenseSlice dense)> visit) const {
  const auto visit_slice = [&](const void* B, Range columns) {
    DenseSlice dense{B, columns.size(), nullptr, width_, columns.size()};
    dense.fetches_ahead = tuned_ && should_fetch_ahead(A_.pattern(), columns.size() * item_size_);
    visit(columns, dense);
  };

  const Index slice = choice_.slice;
  if (slice == 0 || slice >= width_) return visit_slice(B_.data(), {0, width_});

  // A slice is copied together, since rows that are a power of two apart share few cache sets.
  Bytes room(B_.shape().nrows, slice * item_size_);
  for (Index column = 0; column < width_; column += slice) {
    const Range columns{column, std::min(column + slice, width_)};
    const size_t bytes = columns.size() * item_size_;
    const auto copy_rows = [&](Range rows) {
      for (Index k = rows.begin; k < rows.end; ++k) {
        std::memcpy(&room[k * bytes], item_at(B_.data(), k * width_ + column, item_size_), bytes);
      }
    };

    parallel_for(B_.shape().nrows, copy_rows, 20);
    visit_slice(room.data(), columns);
    count(Counter::slices);
  }
}

void Multiplication::multiply(Range rows, const DenseSlice& dense) const {
  if (tuned_) return multiply_by_tiles(rows, dense);
  if (loops_ != nullptr) return multiply_directly(rows, dense);
  if (kernel_ == nullptr) return multiply_in_blocks(rows, dense);
  if (widened_B_) return multiply_widened(rows, dense);
  kernel_(coding_, from_row(A_.for_spmm(), rows.begin), 0, static_cast<uint32_t>(rows.size()),
          dense);
}

void Multiplication::multiply_by_tiles(Range rows, const DenseSlice& dense) const {
  const auto order = static_cast<size_t>(choice_.order.value);
  const SparseRows A = from_row(A_.for_spmm(), rows.begin);
  const auto height = static_cast<uint32_t>(rows.size());

  uint32_t groups = 0;
  if (choice_.blocks) {
    ColumnBlocks blocks = choice_.blocks->view();
    blocks.offsets += rows.begin / block_rows;
    blocks.padded += rows.begin / block_rows;
    blocks.lone = from_row(blocks.lone, rows.begin);

    groups = height / block_rows;
    tuned_->blocks[order](blocks, A, 0, groups, dense);
  }
  if (groups * block_rows < height) tuned_->rows[order](A, groups * block_rows, height, dense);
}

void Multiplication::multiply_widened(Range rows, const DenseSlice& dense) const {
  constexpr size_t room_size = 16 * threshold::spmm::longest_widened_row;
  const OffStack<std::array<int32_t, room_size>> room;
  const DenseSlice wide{widened_B_->at(0), width_, room->data(), width_, width_};

  for (Index first = rows.begin; first < rows.end; first += room_size / width_) {
    const Index height = std::min(room_size / width_, rows.end - first);
    kernel_(coding_, from_row(A_.for_spmm(), first), 0, static_cast<uint32_t>(height), wide);
    cast(item_at(dense.C, (first - rows.begin) * width_, item_size_), semiring_.add.z, room->data(),
         widened_B_->type, height * width_);
  }
}

void Multiplication::multiply_directly(Range rows, const DenseSlice& dense) const {
  const SparseRows A = A_.for_spmm();
  DirectTerms terms(semiring_);
  terms.x = factors_at(A.values, A.value_step * semiring_.multiply.x->size);
  terms.y = factors_at(dense.B, semiring_.multiply.y->size);

  const GB_Rows own{rows.begin, rows.end, A.offsets, A.columns, nullptr, nullptr, 0};
  loops_->add_dense_rows(&terms, &own, width_, static_cast<char*>(dense.C));
}

// One indirect call each to multiply and to add, for a block of a dense row.
void Multiplication::multiply_in_blocks(Range rows, const DenseSlice& dense) const {
  const auto& [add, multiply] = semiring_;
  const OffStack<Block> factors(multiply.x);
  const OffStack<Block> terms(add.z);

  for (Index row = rows.begin; row < rows.end; ++row) {
    const Range entries = A_.pattern().line_entries(row);
    std::byte* c = item_at(dense.C, (row - rows.begin) * dense.c_stride, item_size_);
    if (entries.size() == 0) std::memset(c, 0, width_ * item_size_);

    for (Index p = entries.begin; p < entries.end; ++p) {
      const std::byte* b = B_.data() + A_.pattern().columns[p] * B_.row_bytes();
      fill(factors->data(), A_.matrix().values->at(p), multiply.x->size,
           std::min<Index>(width_, block_size));

      for (Index j = 0; j < width_; j += block_size) {
        const size_t n = std::min<Index>(block_size, width_ - j);
        std::byte* sums = item_at(c, j, item_size_);
        map(multiply, p == entries.begin ? sums : terms->data(), factors->data(),
            item_at(b, j, multiply.y->size), n);
        if (p > entries.begin) map(add, sums, sums, terms->data(), n);
      }
    }
  }
}

}  // namespace tessera

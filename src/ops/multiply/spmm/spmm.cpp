#include "ops/multiply/spmm/spmm.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/spmm/blocking.hpp"
#include "ops/multiply/spmm/row_tasks.hpp"
#include "ops/multiply/spmv/operands.hpp"
#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A mask that allows under one of the product's entries in this many is better followed by the
// masked SpGEMM.
constexpr Index sparsest_mask = 32;

bool has_dense_right(const Product& product) {
  const auto& [semiring, A, B, mask, mask_rule] = product;
  const BinaryOp& multiply = semiring.multiply;
  if (semiring.add.is_user() || multiply.is_user() || !multiply.reads_y()) return false;
  if (B.ncols() == 1 || !suits_row_kernels(A)) return false;

  const Shape written{std::min(A.nrows(), A.matrix.entries()), B.ncols()};
  if (mask && !mask_rule.complement && mask->matrix.entries() < written.places() / sparsest_mask)
    return false;
  return DenseRows::suits(B, multiply.y, A.matrix.entries());
}

Matrix sparse_operand(View A, bool is_read) {
  A.matrix = compressed(A.matrix, Keep::yes);
  if (!is_read && A.transposed) A.matrix = structure_of(A.matrix.pattern);
  if (A.transposed && A.matrix.is_iso() && !has_transpose(A.matrix) &&
      !is_forced(Setting::symmetry, When::never)) {
    is_symmetric(*A.matrix.pattern);
  }
  return by_rows(A, Keep::yes);
}

// C = A B, where B has every row that A asks for.
class Multiplication {
 public:
  Multiplication(const Semiring& semiring, const Matrix& given, const DenseRows& B, Values& C)
      : semiring_(semiring),
        given_(given),
        A_(semiring.multiply.reads_x()
               ? cast(given, semiring.multiply.x)
               : Matrix{given.pattern, iso_values(Value::of(1).as(semiring.multiply.x))}),
        B_(B),
        width_(B.shape().ncols),
        whole_{B.data(), width_, C.at(0), width_, width_},
        tasks_(A_.pattern(), B.row_bytes()) {}

  void run() const {
    const auto say = [](const char* path, const char* reason) {
      explain_choice(setting_name(Setting::arithmetic), path, reason);
    };

    // A has ones for `second`.
    Semiring scaled = semiring_;
    if (scaled.multiply.code == Opcode::second) scaled.multiply.code = Opcode::times;

    if (is_real_arithmetic(scaled)) {
      say("fused", "plus-times on real numbers has tuned kernels");
      run_tuned();
    } else if (const auto kind = kernel_kind()) {
      say("fused", "there is a kernel for this semiring and type");
      tasks_.run(
          [&, kernel = kernels<uint32_t>().ring_rows(*kind)](uint32_t first, uint32_t end, int) {
            kernel(A_.for_spmm(), first, end, whole_);
          });
    } else {
      say("general", "no kernel fits these operators");
      tasks_.run([&](uint32_t first, uint32_t end, int /*thread*/) { run_general(first, end); });
      count(Counter::general_products);
    }
  }

 private:
  std::optional<SpmvKind> kernel_kind() const {
    if (forced_number(Setting::arithmetic)) return std::nullopt;
    return spmv_kind(semiring_.add, swapped(semiring_.multiply).code);
  }

  void run_tuned() const {
    const BlockChoice choice =
        choose_blocks(given_, A_, semiring_.multiply.reads_x(), B_.shape(), tasks_.nanoseconds());
    explain_choice(Setting::blocks, choice.mode);
    explain_choice(Setting::order, choice.order);
    explain_choice(Setting::slice, choice.slice);
    count(Counter::blocked_products, choice.blocks != nullptr);
    if (choice.slice == 0 || choice.slice >= width_) return run_slice(choice, whole_);

    // A slice is copied together, since rows that are a power of two apart share few cache sets.
    const size_t size = A_.matrix().type()->size;
    Bytes room(B_.shape().nrows, choice.slice * size);

    for (Index column = 0; column < width_; column += choice.slice) {
      const Index width = std::min<Index>(choice.slice, width_ - column);
      const auto copy_rows = [&](Range rows) {
        for (Index k = rows.begin; k < rows.end; ++k) {
          std::memcpy(&room[k * width * size], item_at(B_.data(), k * width_ + column, size),
                      width * size);
        }
      };
      parallel_for(B_.shape().nrows, copy_rows, 20);

      run_slice(choice, {room.data(), width, item_at(whole_.C, column, size), width_, width});
      count(Counter::slices);
    }
  }

  void run_slice(const BlockChoice& choice, DenseSlice dense) const {
    const SpmmKernels all = kernels<uint32_t>().spmm(*fused_type(semiring_.add));
    const auto order = static_cast<size_t>(choice.order.value);
    const SparseRows A = A_.for_spmm();
    dense.fetches_ahead = should_fetch_ahead(A_.pattern(), dense.width * A_.matrix().type()->size);
    dense.streams = !choice.blocks && should_stream(dense, A_.pattern().nrows, A_.matrix().type());

    tasks_.run([&](uint32_t first, uint32_t end, int /*thread*/) {
      if (choice.blocks) {
        all.blocks[order](choice.blocks->view(), A, first / block_rows, end / block_rows, dense);
        first = end / block_rows * block_rows;
      }
      if (first < end) all.rows[order](A, first, end, dense);
    });
  }

  // One indirect call each to multiply and to add, for a block of a dense row.
  void run_general(Index first, Index end) const {
    const auto& [add, multiply] = semiring_;
    const OffStack<Block> factors(multiply.x);
    const OffStack<Block> terms(add.z);

    for (Index row = first; row < end; ++row) {
      const Range entries = A_.pattern().line_entries(row);
      std::byte* c = item_at(whole_.C, row * width_, add.z->size);
      if (entries.size() == 0) std::memset(c, 0, width_ * add.z->size);

      for (Index p = entries.begin; p < entries.end; ++p) {
        const std::byte* b = B_.data() + A_.pattern().columns[p] * B_.row_bytes();
        fill(factors->data(), A_.matrix().values->at(p), multiply.x->size,
             std::min<Index>(width_, block_size));

        for (Index j = 0; j < width_; j += block_size) {
          const size_t n = std::min<Index>(block_size, width_ - j);
          std::byte* sums = item_at(c, j, add.z->size);
          map(multiply, p == entries.begin ? sums : terms->data(), factors->data(),
              item_at(b, j, multiply.y->size), n);
          if (p > entries.begin) map(add, sums, sums, terms->data(), n);
        }
      }
    }
  }

  const Semiring& semiring_;
  const Matrix& given_;
  CsrMatrix A_;
  const DenseRows& B_;
  Index width_;
  DenseSlice whole_;
  RowTasks tasks_;
};

Matrix times_dense_right(const Product& product) {
  explain_choice(setting_name(Setting::form), "spmm",
                 "one operand is dense, so whole rows are added");
  count(Counter::dense_products);

  const Semiring& semiring = product.semiring;
  const Index width = product.B.ncols();
  const DenseRows B(product.B, semiring.multiply.y);
  const Matrix A =
      with_partners(sparse_operand(product.A, semiring.multiply.reads_x()), nullptr, B);
  if (A.entries() == 0) return empty_matrix(semiring.add.z, product.A.nrows(), width);

  const FilledRows rows(A);
  const auto C =
      share<Values>(semiring.add.z, Shape{rows.csr().matrix().shape().nrows, width}.places());
  Multiplication(semiring, rows.csr().matrix(), B, *C).run();
  return allowed_by_mask(rows.product(C, width), product);
}

}  // namespace

std::optional<View> product_with_dense(const Product& product) {
  const Product turned = transposed(product);
  const bool prefers_turned = product.A.transposed && product.B.transposed;

  for (const bool is_turned : {prefers_turned, !prefers_turned}) {
    const Product& way = is_turned ? turned : product;
    if (has_dense_right(way)) return View{times_dense_right(way), is_turned};
  }
  return std::nullopt;
}

}  // namespace tessera

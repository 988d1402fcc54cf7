#include "cell.hpp"

#include <cstdlib>
#include <numeric>
#include <stdexcept>

#include "../worker/hash.hpp"
#include "../worker/library.hpp"

namespace bench {
namespace {

enum Salt : uint64_t { first, second, mask, old };

GrB_Descriptor descriptor_for(const Cell::Options& options) {
  static const std::map<std::string, std::string> letters = {
      {"none", ""}, {"values", ""}, {"structure", "RS"}, {"complement", "RSC"}};

  std::string name = letters.at(options.mask);
  if (options.transposes) name += options.operation == "vxm" ? "T1" : "T0";
  if (name.empty()) return nullptr;
  return *static_cast<GrB_Descriptor*>(find_symbol(("GrB_DESC_" + name).c_str()));
}

}  // namespace

Cell::Cell(Operands& operands, const Options& options)
    : operands_(operands), options_(options), descriptor_(descriptor_for(options)) {
  if (options.accumulates) accum_ = BENCH_SYMBOL(GrB_PLUS_FP64);

  GrB_Matrix A = operands.matrix(operands.side(), operands.side(), first);
  choose_for_vector(options.operation, A);
  if (!call_) choose_plain(options.operation, A);
  if (!call_) choose_for_matrix(options.operation, A);
  if (!call_) throw std::runtime_error("there is no operation " + options.operation);
}

void Cell::expect_matrix(GrB_Index side) {
  side_ = side;
  if (options_.mask != "none") M_ = operands_.matrix(side, side, mask);
}

void Cell::choose_for_matrix(const std::string& operation, GrB_Matrix A) {
  const GrB_Index n = operands_.side();
  GrB_Matrix B = operands_.matrix(n, n, second);
  expect_matrix(n);

  // Half of the rows in use, and of the others too unless those are far more.
  const GrB_Index step = operands_.family().layout == GxB_HYPERSPARSE ? 1000 : 1;
  for (GrB_Index i = 0; i < n; i += 2 * step) list_.push_back(i + step * (mix(i) % 2));
  const GrB_Index half = list_.size();

  if (operation == "mxm") {
    call_ = [=, this, semiring = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64)] {
      BENCH_CALL(GrB_mxm, C_.get(), M_, accum_, semiring, A, B, descriptor_);
    };
  } else if (operation == "add") {
    call_ = [=, this, op = BENCH_SYMBOL(GrB_PLUS_FP64)] {
      BENCH_CALL(GrB_Matrix_eWiseAdd_BinaryOp, C_.get(), M_, accum_, op, A, B, descriptor_);
    };
  } else if (operation == "mult") {
    call_ = [=, this, op = BENCH_SYMBOL(GrB_TIMES_FP64)] {
      BENCH_CALL(GrB_Matrix_eWiseMult_BinaryOp, C_.get(), M_, accum_, op, A, B, descriptor_);
    };
  } else if (operation == "apply") {
    call_ = [=, this, op = BENCH_SYMBOL(GrB_AINV_FP64)] {
      BENCH_CALL(GrB_Matrix_apply, C_.get(), M_, accum_, op, A, descriptor_);
    };
  } else if (operation == "select") {
    call_ = [=, this, op = BENCH_SYMBOL(GrB_VALUEGT_FP64)] {
      BENCH_CALL(GrB_Matrix_select_FP64, C_.get(), M_, accum_, op, A, 3.0, descriptor_);
    };
  } else if (operation == "tril") {
    call_ = [=, this, op = BENCH_SYMBOL(GrB_TRIL)] {
      BENCH_CALL(GrB_Matrix_select_INT64, C_.get(), M_, accum_, op, A, 0, descriptor_);
    };
  } else if (operation == "transpose") {
    call_ = [=, this] { BENCH_CALL(GrB_transpose, C_.get(), M_, accum_, A, descriptor_); };
  } else if (operation == "extract") {
    expect_matrix(half);
    call_ = [=, this] {
      BENCH_CALL(GrB_Matrix_extract, C_.get(), M_, accum_, A, list_.data(), half, list_.data(),
                 half, descriptor_);
    };
  } else if (operation == "assign") {
    call_ = [=, this, part = operands_.matrix(half, half, second)] {
      BENCH_CALL(GrB_Matrix_assign, C_.get(), M_, accum_, part, list_.data(), half, list_.data(),
                 half, descriptor_);
    };
  } else if (operation == "fill") {
    // Wherever a mask allows; or else in a block of about a quarter as many places as A has
    // entries.
    const bool is_bounded = options_.mask == "structure" || options_.mask == "values";
    const GrB_Index* rows = is_bounded ? BENCH_SYMBOL(GrB_ALL) : list_.data();
    GrB_Index count = 1;
    while (count < half && 4 * count * count < operands_.family().entries) ++count;
    call_ = [=, this, size = is_bounded ? n : count] {
      BENCH_CALL(GrB_Matrix_assign_FP64, C_.get(), M_, accum_, 2.0, rows, size, rows, size,
                 descriptor_);
    };
  } else if (operation == "kronecker") {
    expect_matrix(2 * n);
    call_ = [=, this, small = operands_.matrix(2, 2, second), op = BENCH_SYMBOL(GrB_TIMES_FP64)] {
      BENCH_CALL(GrB_Matrix_kronecker_BinaryOp, C_.get(), M_, accum_, op, A, small, descriptor_);
    };
  }
}

void Cell::choose_for_vector(const std::string& operation, GrB_Matrix A) {
  GrB_Semiring semiring = BENCH_SYMBOL(GrB_PLUS_TIMES_SEMIRING_FP64);

  if (operation == "mxv") {
    call_ = [=, this, u = operands_.vector(1, first)] {
      BENCH_CALL(GrB_mxv, w_.get(), m_, accum_, semiring, A, u, descriptor_);
    };
  } else if (operation == "vxm") {
    call_ = [=, this, u = operands_.vector(0.02, first)] {
      BENCH_CALL(GrB_vxm, w_.get(), m_, accum_, semiring, u, A, descriptor_);
    };
  } else if (operation == "reduce") {
    call_ = [=, this, plus = BENCH_SYMBOL(GrB_PLUS_MONOID_FP64)] {
      BENCH_CALL(GrB_Matrix_reduce_Monoid, w_.get(), m_, accum_, plus, A, descriptor_);
    };
  }

  gives_vector_ = call_ != nullptr;
  if (gives_vector_ && options_.mask != "none") m_ = operands_.vector(0.3, mask);
}

void Cell::choose_plain(const std::string& operation, GrB_Matrix A) {
  const GrB_Index n = operands_.side();

  if (operation == "sum") {
    call_ = [=, this, plus = BENCH_SYMBOL(GrB_PLUS_MONOID_FP64)] {
      BENCH_CALL(GrB_Matrix_reduce_FP64, &number_, nullptr, plus, A, nullptr);
    };
  } else if (operation == "build") {
    side_ = n;
    tuples_ = operands_.tuples(n, n, first);
    call_ = [this, plus = BENCH_SYMBOL(GrB_PLUS_FP64)] {
      BENCH_CALL(GrB_Matrix_build_FP64, C_.get(), tuples_.rows.data(), tuples_.columns.data(),
                 tuples_.values.data(), tuples_.values.size(), plus);
    };
  } else if (operation == "tuples") {
    tuples_ = operands_.tuples(n, n, first);
    call_ = [=, this] {
      GrB_Index count = tuples_.values.size();
      BENCH_CALL(GrB_Matrix_extractTuples_FP64, tuples_.rows.data(), tuples_.columns.data(),
                 tuples_.values.data(), &count, A);
      number_ = static_cast<double>(count);
    };
  } else if (operation == "serialize") {
    call_ = [=, this, type = BENCH_SYMBOL(GrB_FP64)] {
      void* blob = nullptr;
      GrB_Index size = 0;
      GrB_Matrix copy = nullptr;
      BENCH_CALL(GxB_Matrix_serialize, &blob, &size, A, nullptr);
      BENCH_CALL(GxB_Matrix_deserialize, &copy, type, blob, size, nullptr);
      std::free(blob);
      C_.reset(copy);
    };
  }
}

void Cell::free_result() {
  const bool has_old_entries = options_.accumulates || options_.mask == "values" ||
                               options_.operation == "assign" || options_.operation == "fill";
  GrB_UnaryOp negate = BENCH_SYMBOL(GrB_AINV_FP64);
  C_.reset();

  if (gives_vector_) {
    w_ = empty_vector(BENCH_SYMBOL(GrB_FP64), operands_.side());
    if (has_old_entries) {
      BENCH_CALL(GrB_Vector_apply, w_.get(), nullptr, nullptr, negate, operands_.vector(0.5, old),
                 nullptr);
    }
    BENCH_CALL(GrB_Vector_wait, w_.get(), GrB_MATERIALIZE);
  } else if (side_ > 0) {
    C_ = operands_.empty(side_, side_);
    if (has_old_entries) {
      BENCH_CALL(GrB_Matrix_apply, C_.get(), nullptr, nullptr, negate,
                 operands_.matrix(side_, side_, old), nullptr);
    }
    BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
  }
}

void Cell::run() {
  call_();
  if (C_) BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
  if (w_) BENCH_CALL(GrB_Vector_wait, w_.get(), GrB_MATERIALIZE);
}

Checksum Cell::checksum() const {
  if (w_) return checksum_of(w_);
  return {C_ ? checksum_of(C_) : 0, number_};
}

}  // namespace bench

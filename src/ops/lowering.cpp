#include "ops/lowering.hpp"

#include "ops/ewise/band.hpp"
#include "ops/ewise/results.hpp"
#include "ops/index/assign.hpp"
#include "ops/index/diagonal.hpp"
#include "ops/index/extract.hpp"
#include "ops/index/reshape.hpp"
#include "ops/multiply/kronecker/confined.hpp"
#include "ops/multiply/multiply.hpp"
#include "ops/product_task.hpp"
#include "ops/reduce/dense_lines.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/thresholds/ewise.hpp"
#include "plan/thresholds/queue.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A task reads four arguments, and may add T, a region and a scope.
static_assert(threshold::queue::most_fused * 7 + optional_sources <= most_sources);

// Where only the pattern is read, only the pattern is transposed.
Matrix stored_rows(const Argument& argument, bool is_read = true) {
  if (is_read || !argument.transposed) return by_rows(argument.view());
  return by_rows({structure_of(argument.matrix.pattern), true});
}

KroneckerProduct kronecker_of(const Task& task) {
  const BinaryOp& op = std::get<Kronecker>(task.operation.computation).op;
  KroneckerProduct product{op, stored_rows(*task.arguments.A, op.reads_x()),
                           stored_rows(*task.arguments.B, op.reads_y())};
  return product;
}

// Whether a pass over the mask would be far shorter than one over so many entries.
bool has_small_mask(const Task& task, Index entries) {
  const std::optional<Argument>& mask = task.arguments.mask;
  if (!mask || task.operation.write_back.mask.complement) return false;
  return mask->task || mask->matrix.entries() < entries / threshold::band::entries_per_masked;
}

// Turns tasks into the steps of one formula.
class Translator {
 public:
  explicit Translator(Shape shape) : formula(shape) {}

  Term result_of(const Task& task) {
    const Arguments<Argument>& in = task.arguments;
    const WriteBack& how = task.operation.write_back;
    const Computed computed = std::visit([&](const auto& kind) { return compute(kind, task); },
                                         task.operation.computation);

    MaskTerm mask;
    if (in.mask && (in.old || !computed.is_masked)) {
      mask = {formula, term_of(*in.mask, !how.mask.structural), how.mask};
    }

    std::optional<Term> old;
    if (in.old) old = term_of(*in.old);
    return write_back(formula, how, old, mask, computed);
  }

  Term term_of(const Argument& argument, bool is_read = true) {
    return argument.task ? term_of(*argument.task) : formula.leaf(stored_rows(argument, is_read));
  }

  // A task that several others read is worked out once.
  Term term_of(const Task& task) {
    for (const auto& [known, term] : translated_) {
      if (known == &task) return term;
    }
    const Term term = result_of(task);
    return translated_.emplace_back(&task, term).second;
  }

  Formula formula;

 private:
  Computed compute(const Multiply& /*multiply*/, const Task& task) {
    return {.T = product_step(formula, task), .is_masked = true};
  }

  Computed compute(const Combine& combine, const Task& task) {
    const BinaryOp& op = combine.op;
    const bool keeps_lone_values = combine.coverage == Coverage::either && !combine.stand_ins;
    const Term a = term_of(*task.arguments.A, keeps_lone_values || op.reads_x());
    const Term b = term_of(*task.arguments.B, keeps_lone_values || op.reads_y());

    if (keeps_lone_values) return {formula.add(op, a, b, op.z)};
    if (!combine.stand_ins) return {formula.apply(op, a, b)};

    const Term x = completed(a, op.reads_x(), combine.stand_ins->x, b);
    return {formula.apply(op, x, completed(b, op.reads_y(), combine.stand_ins->y, a))};
  }

  // An operand with the stand-in wherever only the other one has an entry.
  Term completed(Term own, bool is_read, const Value& stand_in, Term other) {
    const Term everywhere = formula.fill(Region::whole(formula.shape()), stand_in);
    const Term top = is_read ? formula.cast(own, stand_in.type()) : formula.where(everywhere, own);
    return formula.overlay(top, formula.where(everywhere, other));
  }

  Computed compute(const Apply& apply, const Task& task) {
    return {formula.apply(apply.op, term_of(*task.arguments.A, apply.op.reads_x()))};
  }

  Computed compute(const ApplyIndexed& apply, const Task& task) {
    return {
        formula.apply(apply.function, term_of(*task.arguments.A, apply.function.op.x != nullptr))};
  }

  Computed compute(const Select& select, const Task& task) {
    const Argument& A = *task.arguments.A;
    if (is_product(A)) {
      const Type* type = A.task->operation.write_back.type;
      return {
          formula.cast(select_from_product(formula, product_of(*A.task), type, select.test), type)};
    }

    if (A.task && A.task->operation.is<Kronecker>()) {
      const Type* type = A.task->operation.write_back.type;
      const Matrix kept = select_from_kronecker(kronecker_of(*A.task), {select.test, type});
      return {formula.cast(formula.leaf(kept), type)};
    }

    if (!A.task && !has_small_mask(task, A.matrix.entries())) {
      BoundIndexOp test = select.test;
      test.op.transposed = test.op.transposed != A.transposed;
      if (const auto band = select_band(A.matrix, test))
        return {formula.leaf(by_rows({*band, A.transposed}))};
    }
    return {formula.select(select.test, term_of(A))};
  }

  Computed compute(const Copy& /*copy*/, const Task& task) { return {term_of(*task.arguments.A)}; }

  Computed compute(const Fill& fill, const Task& task) {
    const WriteBack& how = task.operation.write_back;
    if (!fill.value) return {formula.nothing(how.type)};
    return {.T = formula.fill(how.region.value_or(Region::whole(how.shape)), *fill.value),
            .fills_region = true};
  }

  // The part that is wanted is cut out before it is transposed.
  Computed compute(const Extract& lists, const Task& task) {
    const Argument& A = *task.arguments.A;
    if (!A.transposed) return {formula.leaf(extract(A.matrix, lists.rows, lists.columns))};
    return {formula.leaf(by_rows({extract(A.matrix, lists.columns, lists.rows), true}))};
  }

  Computed compute(const Assign& lists, const Task& task) {
    return {formula.leaf(
        assign(stored_rows(*task.arguments.A), lists.rows, lists.columns, formula.shape()))};
  }

  Computed compute(const Kronecker& /*product*/, const Task& task) {
    const std::optional<Argument>& mask = task.arguments.mask;
    if (!mask || task.operation.write_back.mask.complement)
      return {formula.leaf(kronecker(kronecker_of(task)))};
    return {formula.leaf(kronecker_within(kronecker_of(task),
                                          {structure_of(mask->matrix.pattern), mask->transposed}))};
  }

  Computed compute(const Reduce& reduce, const Task& task);

  Computed compute(const ToDiagonal& to, const Task& task) {
    const Matrix& v = task.arguments.A->matrix;
    return {formula.leaf(diagonal(by_rows({v, v.shape().nrows != 1}), to.k))};
  }

  Computed compute(const FromDiagonal& from, const Task& task) {
    const Argument& A = *task.arguments.A;
    const Matrix row = diagonal_of(A.matrix, A.transposed ? -from.k : from.k);
    return {formula.leaf(by_rows({row, row.shape() != formula.shape()}))};
  }

  Computed compute(const Reshape& order, const Task& task) {
    const View A = task.arguments.A->view();
    const Shape shape = formula.shape();
    if (!order.by_column) return {formula.leaf(reshape(by_rows(A), shape))};
    return {formula.leaf(by_rows({reshape(by_rows(A.flipped()), shape.flipped()), true}))};
  }

  ScratchList<std::pair<const Task*, Term>> translated_;
};

// An argument as it is stored, cast for a sum, in a formula of its own.
struct Terms {
  Terms(const Argument& argument, const BinaryOp& add)
      : translator(argument.task ? argument.task->operation.write_back.shape
                                 : argument.matrix.shape()) {
    Formula& formula = translator.formula;
    term = formula.cast(
        argument.task ? translator.term_of(*argument.task) : formula.leaf(argument.matrix), add.z);
  }

  Translator translator;
  Term term;
};

Matrix line_sums(const Argument& A, const BinaryOp& add, Lines lines) {
  if (is_product(A)) {
    return sum_lines_of_product(product_of(*A.task), A.task->operation.write_back.type, add, lines);
  }

  const Terms terms(A, add);
  return sum_lines(terms.translator.formula, terms.term, add, lines);
}

Computed Translator::compute(const Reduce& reduce, const Task& task) {
  const Argument& A = *task.arguments.A;
  const Lines lines = reduce.gives_row != A.transposed ? Lines::columns : Lines::rows;

  if (!A.task && has_long_dense_rows(*A.matrix.pattern) && !A.matrix.is_iso() &&
      task.arguments.mask) {
    LineSums job{A.matrix, lines, reduce.add, {}, {}, task.operation.write_back.mask};
    if (const auto& mask = task.arguments.mask)
      job.mask = by_rows(reduce.gives_row ? mask->view() : mask->view().flipped());
    return {.T = formula.leaf(by_rows({sum_dense_lines(job), !reduce.gives_row})),
            .is_masked = true};
  }
  return {formula.leaf(by_rows({line_sums(A, reduce.add, lines), !reduce.gives_row}))};
}

}  // namespace

Matrix build_lowered(const Task& task, const Spares& spare) {
  const WriteBack& how = task.operation.write_back;
  Translator translator(how.shape);
  const Term result = translator.result_of(task);
  return build(translator.formula, result, how.layouts, spare);
}

Sum sum_lowered(const Argument& argument, const BinaryOp& add) {
  const Terms terms(argument, add);
  return sum_entries(terms.translator.formula, terms.term, add);
}

}  // namespace tessera

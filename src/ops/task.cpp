#include "ops/task.hpp"

#include "ops/band.hpp"
#include "ops/dense_lines.hpp"
#include "ops/extract.hpp"
#include "ops/formula/results.hpp"
#include "ops/kronecker.hpp"
#include "ops/place.hpp"
#include "ops/product/product.hpp"
#include "ops/spmm/sampled.hpp"
#include "ops/spmv/vector_product.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A task reads four arguments, and may add T, a region and a scope.
static_assert(most_fused * 7 + optional_sources <= most_sources);

// A product that is a vector is small beside its operands, so there is nothing to save on it.
bool is_whole_product(const Producer& producer) {
  const Shape shape = producer.operation.write_back.shape;
  return producer.operation.is<Multiply>() && !producer.reads_old_value &&
         std::min(shape.nrows, shape.ncols) > 1;
}

bool is_product(const Argument& argument) {
  return argument.task && argument.task->operation.is<Multiply>();
}

Product product_of(const Task& task) {
  const Arguments<Argument>& in = task.arguments;
  Product product{std::get<Multiply>(task.operation.computation).semiring, in.A->view(),
                  in.B->view()};
  if (in.mask) product.mask = in.mask->view();
  product.mask_rule = task.operation.write_back.mask;
  return product;
}

// The argument of an apply whose values it changes. The other, if any, is a bound scalar.
const Argument& mapped_argument(const Task& apply) {
  const Argument& A = *apply.arguments.A;
  return apply.arguments.B && !A.task && is_bound_scalar(A.matrix) ? *apply.arguments.B : A;
}

ValueMap value_map_of(const Task& apply) {
  const Computation& computation = apply.operation.computation;
  if (const auto* unary = std::get_if<Apply>(&computation)) return {unary->op};

  const BinaryOp& op = std::get<Combine>(computation).op;
  const bool is_first = &mapped_argument(apply) == &*apply.arguments.A;
  const Matrix& scalar = (is_first ? apply.arguments.B : apply.arguments.A)->matrix;
  return {ValueMap::WithScalar{is_first ? op : swapped(op), scalar.iso_value(op.z)}};
}

// Of a product whose A is a chain of applies on a sampled product. The queue may have lent only the
// end of the chain, which is then built.
Matrix product_of_chain(const Task& task) {
  Product reader = product_of(task);
  List<ValueMap> maps;

  const Task* link = task.arguments.A->task.get();
  for (; link != nullptr && !link->operation.is<Multiply>();
       link = mapped_argument(*link).task.get()) {
    maps.insert(maps.begin(), value_map_of(*link));
  }
  if (link != nullptr) return fused_samples_product(product_of(*link), maps, reader);

  reader.A = {execute(*task.arguments.A->task)};
  return by_rows(product(reader));
}

Matrix built_product(const Task& task) {
  return task.arguments.A->task ? product_of_chain(task) : by_rows(product(product_of(task)));
}

// Whether it is w += x A by the semiring's own monoid, for a full w.
bool adds_to_full_vector(const Task& task) {
  const auto* multiply = std::get_if<Multiply>(&task.operation.computation);
  const WriteBack& how = task.operation.write_back;
  const Arguments<Argument>& in = task.arguments;
  if (multiply == nullptr || !how.accum || !in.old || (in.mask && how.replace)) return false;

  const BinaryOp& add = multiply->semiring.add;
  const bool is_monoid = !add.is_user() && add.code != Opcode::any && how.accum->code == add.code &&
                         how.accum->z == add.z && how.type == add.z;
  return is_monoid && how.shape.nrows == 1 && in.old->matrix.pattern->is_full() &&
         how.layouts.has(Layout::full) && is_vector_product(product_of(task));
}

// Where only the pattern is read, only the pattern is transposed.
Matrix stored_rows(const Argument& argument, bool is_read = true) {
  if (is_read || !argument.transposed) return by_rows(argument.view());
  return by_rows({structure_of(argument.matrix.pattern), true});
}

// Whether a pass over the mask would be far shorter than one over so many entries.
bool has_small_mask(const Task& task, Index entries) {
  constexpr Index factor = 4;
  const std::optional<Argument>& mask = task.arguments.mask;
  if (!mask || task.operation.write_back.mask.complement) return false;
  return mask->task || mask->matrix.entries() < entries / factor;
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
    return {.T = formula.leaf(built_product(task)), .is_masked = true};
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
      const Matrix kept = by_rows(select_from_product(product_of(*A.task), type, select.test));
      return {formula.cast(formula.leaf(kept), type)};
    }

    if (!A.task && !has_small_mask(task, A.matrix.entries())) {
      BoundIndexOp test = select.test;
      test.op.transposed = test.op.transposed != A.transposed;
      if (const auto band = select_band(A.matrix, test))
        return {formula.leaf(by_rows({*band, A.transposed}))};
    }

    const Term a = term_of(A);
    return {formula.where(a, formula.truth(formula.apply(select.test, a)))};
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

  Computed compute(const Place& lists, const Task& task) {
    return {formula.leaf(
        place(stored_rows(*task.arguments.A), lists.rows, lists.columns, formula.shape()))};
  }

  Computed compute(const Kronecker& product, const Task& task) {
    const Matrix A = stored_rows(*task.arguments.A, product.op.reads_x());
    return {formula.leaf(
        kronecker(product.op, A, stored_rows(*task.arguments.B, product.op.reads_y())))};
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

  List<std::pair<const Task*, Term>> translated_;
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

  if (!A.task && has_long_dense_rows(*A.matrix.pattern) && !A.matrix.is_iso()) {
    LineSums job{A.matrix, lines, reduce.add, {}, {}, task.operation.write_back.mask};
    if (const auto& mask = task.arguments.mask)
      job.mask = by_rows(reduce.gives_row ? mask->view() : mask->view().flipped());
    return {.T = formula.leaf(by_rows({sum_dense_lines(job), !reduce.gives_row})),
            .is_masked = true};
  }
  return {formula.leaf(by_rows({line_sums(A, reduce.add, lines), !reduce.gives_row}))};
}

}  // namespace

bool can_fuse_as_input(const Producer& producer, const Operation& reader, bool transposed) {
  const bool takes_product = is_whole_product(producer) && !reader.calls_user_code();

  // A masked product is no larger than its mask, so summing its lines piecemeal would save little.
  if (reader.is<Reduce>())
    return producer.operation.is_elementwise() || (takes_product && !producer.is_masked);
  if (reader.is<Select>() && takes_product) return !transposed;
  return can_fuse_as_other(producer, reader, transposed);
}

bool can_fuse_as_other(const Producer& producer, const Operation& reader, bool transposed) {
  return producer.operation.is_elementwise() && reader.is_elementwise() && !transposed;
}

bool can_fuse_with_sum(const Producer& producer) {
  return producer.operation.is_elementwise() || is_whole_product(producer);
}

bool is_bound_scalar(const Matrix& A) {
  return A.is_iso() && A.pattern->is_full();
}

bool is_value_map(const Producer& producer, const Type* type) {
  const Operation& operation = producer.operation;
  if (producer.is_masked || producer.reads_old_value || operation.write_back.type != type)
    return false;

  if (const auto* apply = std::get_if<Apply>(&operation.computation))
    return apply->op.reads_x() && apply->op.x == type && apply->op.z == type;

  const auto* combine = std::get_if<Combine>(&operation.computation);
  if (combine == nullptr || combine->coverage != Coverage::both) return false;

  const BinaryOp& op = combine->op;
  return op.reads_x() && op.reads_y() && op.x == type && op.y == type && op.z == type;
}

bool can_fuse_samples(const Task& sampled, const Task& reader) {
  const WriteBack& how = reader.operation.write_back;
  return std::min(how.shape.nrows, how.shape.ncols) > 1 &&
         can_fuse_samples(product_of(sampled), product_of(reader));
}

Matrix execute(const Task& task, const Spares& spare) {
  if (adds_to_full_vector(task))
    return add_product(task.arguments.old->matrix, product_of(task), spare);

  // A product applies its own mask, so often there is nothing to write back.
  const WriteBack& how = task.operation.write_back;
  const auto* multiply = std::get_if<Multiply>(&task.operation.computation);
  if (multiply != nullptr && !task.arguments.old && multiply->semiring.add.z == how.type)
    return conform(built_product(task), how.layouts);

  Translator translator(how.shape);
  const Term result = translator.result_of(task);
  return build(translator.formula, result, how.layouts, spare);
}

Sum sum_of(const Argument& argument, const BinaryOp& add) {
  if (is_product(argument)) {
    return sum_of_product(product_of(*argument.task), argument.task->operation.write_back.type,
                          add);
  }

  const Matrix& A = argument.matrix;
  if (!argument.task && !A.is_iso() && A.entries() == A.pattern->positions())
    return sum_values(*A.values, A.entries(), add);

  const Terms terms(argument, add);
  return sum_entries(terms.translator.formula, terms.term, add);
}

}  // namespace tessera

#include "ops/multiply/multiply.hpp"

#include "compiled/loops.hpp"
#include "ops/ewise/band.hpp"
#include "ops/ewise/results.hpp"
#include "ops/multiply/renumbered_product.hpp"
#include "ops/multiply/slab_product.hpp"
#include "ops/multiply/spgemm/spgemm.hpp"
#include "ops/multiply/spmm/sddmm.hpp"
#include "ops/multiply/spmm/spmm.hpp"
#include "ops/multiply/spmv/batch.hpp"
#include "ops/multiply/spmv/gemv.hpp"
#include "ops/multiply/spmv/vector_product.hpp"
#include "ops/multiply/structured/filled.hpp"
#include "ops/multiply/structured/gather.hpp"
#include "ops/multiply/structured/hop.hpp"
#include "ops/multiply/structured/steps.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/model/profile.hpp"
#include "plan/multiply/facts.hpp"
#include "plan/multiply/multiply_plan.hpp"
#include "runtime/counters.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A product as its method takes it.
class Planned {
 public:
  enum class Slabs { no, if_need_be };

  Planned(const Product& given, Consumer consumer, Slabs slabs = Slabs::if_need_be)
      : product_(&given) {
    // Each slab then has a method of its own, and the whole has none.
    if (slabs == Slabs::if_need_be) slabs_ = plan_slabs(given, consumer);
    if (slabs_) return;

    plan_ = plan_multiply(given, consumer);
    if (plan_.method == Method::filled) {
      product_ = &own_.emplace(as_outer_product(given));
      plan_ = plan_multiply(*product_, consumer);
    }

    if (plan_.is_turned) {
      own_ = transposed(*product_);
      product_ = &*own_;
    }
    if (product_->semiring.multiply.definition != nullptr &&
        (is_step() || method() == Method::gather))
      take_compiled_multiply();
  }

  Planned(const Planned&) = delete;
  Planned& operator=(const Planned&) = delete;

  const Product& product() const { return *product_; }
  Method method() const { return plan_.method; }
  bool is_turned() const { return plan_.is_turned; }
  Shape shape() const { return {product_->A.nrows(), product_->B.ncols()}; }

  bool is_step() const { return method() == Method::diagonal || method() == Method::outer; }
  bool is_spgemm() const { return method() == Method::masked || method() == Method::gustavson; }
  bool is_plain_spmm() const { return method() == Method::spmm && !product_->mask; }

  // These two give the result in the method's own orientation.
  Term step_in(Formula& formula) const {
    if (method() == Method::diagonal) return diagonal_product(formula, *product_);
    if (method() == Method::outer) return outer_product(formula, *product_);
    return formula.leaf(run());
  }

  Matrix built() const {
    if (!is_step()) return run();

    Formula formula(shape());
    return build(formula, step_in(formula));
  }

  Matrix upright(Matrix result) const {
    if (!is_turned()) return result;
    return transpose(result, Keep::no);
  }

  Matrix result() const { return upright(built()); }

  Term upright_step_in(Formula& formula) const {
    return is_turned() ? formula.leaf(result()) : step_in(formula);
  }

 private:
  // For the methods that add nothing.
  void take_compiled_multiply() {
    if (!own_) product_ = &own_.emplace(*product_);

    BinaryOp& multiply = own_->semiring.multiply;
    multiply.compiled = compiled_loops(multiply, ProductFacts(*own_).terms());
  }

  Matrix run() const {
    const Product& product = *product_;
    if (slabs_) {
      return slab_product(product, *slabs_, [](const Product& part, const ResultRoom& room) {
        const Planned planned(part, Consumer::stored, Slabs::no);
        return planned.is_plain_spmm() && !planned.is_turned() ? spmm(planned.product(), room)
                                                               : planned.result();
      });
    }

    switch (method()) {
      case Method::hop: return hop(product);
      case Method::gather: return gather_rows(product);
      case Method::spmv: return vector_product(product);
      case Method::gemv: return gemv(product);
      case Method::batch: return batch_product(product);
      case Method::spmm: return spmm(product);
      case Method::sddmm: return sddmm(product);
      case Method::masked:
      case Method::gustavson: return spgemm(product, method());
      default: return empty_matrix(product.semiring.add.z, shape().nrows, shape().ncols);
    }
  }

  MultiplyPlan plan_;
  std::optional<SlabPlan> slabs_;
  const Product* product_;
  std::optional<Product> own_;
};

// A select that keeps only a narrow band, as for a trace, is a mask, and may allow a better method.
Product confined(Product product, const BoundIndexOp& test) {
  const Shape shape{product.A.nrows(), product.B.ncols()};
  const std::optional<Band> band = Band::of(test, shape);
  if (product.mask || !band) return product;

  const double whole = plan_multiply(product, Consumer::narrowed, Explain::no).nanoseconds;
  if (band->is_narrow(std::min(whole / profile().look_up, static_cast<double>(shape.places())))) {
    product.mask = {structure_of(band->pattern())};
    product.mask_rule = {.structural = true};
  }
  return product;
}

// None unless the product is better off renumbered.
std::optional<Matrix> by_renumbering(const Product& product) {
  const auto compact = RenumberedProduct::of(product, Consumer::stored);
  if (!compact) return std::nullopt;
  return compact->with_names(Planned(compact->product(), Consumer::stored).result());
}

Consumer consumer_for(const BoundIndexOp& test) {
  return test.op.reads_position() ? Consumer::narrowed : Consumer::selected;
}

Term selected(Formula& formula, const Product& product, const Type* type,
              const BoundIndexOp& test) {
  const Planned planned(product, consumer_for(test));

  const ValueFilter filter{test, type};
  if (planned.method() == Method::outer)
    return filter.applied_to(formula, planned.step_in(formula));

  if (planned.is_plain_spmm() && !test.op.reads_position() && !planned.is_turned()) {
    return formula.leaf(select_from_spmm(planned.product(), filter));
  }

  // A dense result is turned as fast before the select as after it, and a compressed one is not.
  if (planned.method() == Method::spmm) return formula.leaf(filter.applied_to(planned.result()));

  BoundIndexOp turned = test;
  turned.op.transposed = test.op.transposed != planned.is_turned();
  const ValueFilter own{turned, type};
  return formula.leaf(planned.upright(
      planned.is_spgemm() ? select_from_spgemm(planned.product(), planned.method(), own)
                          : own.applied_to(planned.built())));
}

Matrix line_sums(const Product& product, const Type* type, const BinaryOp& add, Lines lines) {
  const Planned planned(product, Consumer::reduced);
  if (planned.is_turned()) lines = lines == Lines::rows ? Lines::columns : Lines::rows;

  if (planned.is_spgemm())
    return sum_lines_of_spgemm(planned.product(), planned.method(), type, add, lines);
  if (planned.is_plain_spmm()) return sum_lines_of_spmm(planned.product(), type, add, lines);

  // The rows of a compressed matrix are summed faster where they are stored than as they are worked
  // out.
  Formula formula(planned.shape());
  const bool is_built = planned.method() == Method::diagonal && lines == Lines::rows;
  const Term T = is_built ? formula.leaf(planned.built()) : planned.step_in(formula);
  return sum_lines(formula, formula.cast(formula.cast(T, type), add.z), add, lines);
}

}  // namespace

Matrix multiply(const Product& product, Layouts allowed, const Spares& spare) {
  std::optional<Matrix> T = by_renumbering(product);
  if (!T) {
    const Planned planned(product, Consumer::stored);
    if (planned.is_step() && !planned.is_turned()) {
      Formula formula(planned.shape());
      Matrix built = build(formula, planned.step_in(formula), allowed, spare);
      count(Counter::products);
      return built;
    }
    T = planned.result();
  }

  if (best_layout(*T->pattern, allowed) != T->pattern->layout) T = conform(*T, allowed);
  count(Counter::products);
  return *std::move(T);
}

Term multiply(Formula& formula, const Product& product) {
  const std::optional<Matrix> whole = by_renumbering(product);
  const Term T =
      whole ? formula.leaf(*whole) : Planned(product, Consumer::combined).upright_step_in(formula);
  count(Counter::products);
  return T;
}

Matrix add_product(const Matrix& start, const Product& product, const Spares& spare) {
  const auto compact = RenumberedProduct::of(product, Consumer::accumulated);
  const Planned planned(compact ? compact->product() : product, Consumer::accumulated);
  Matrix sum;

  // What is left of a product with a filled operand only copies, and has no monoid to add by.
  const bool has_monoid = planned.product().semiring.add.code == product.semiring.add.code;
  if (planned.method() == Method::spmv && !planned.is_turned() && has_monoid && !compact) {
    sum = add_vector_product(start, planned.product(), spare);
  } else {
    Formula formula(start.shape());
    const Term T = compact ? formula.leaf(compact->with_names(planned.result()))
                           : planned.upright_step_in(formula);
    sum = build(formula, formula.add(product.semiring.add, formula.leaf(start), T, start.type()),
                {}, spare);
  }

  count(Counter::products);
  return sum;
}

Term select_from_product(Formula& formula, const Product& product, const Type* type,
                         const BoundIndexOp& test) {
  const Product needed = confined(product, test);
  const bool reads_position = test.op.reads_position();
  const auto compact = !reads_position || survives_renumbering(test)
                           ? RenumberedProduct::of(needed, consumer_for(test))
                           : std::nullopt;
  if (!compact || (reads_position && !compact->numbers_result_alike()))
    return selected(formula, needed, type, test);

  Formula own(compact->shape());
  return formula.leaf(
      compact->with_names(build(own, selected(own, compact->product(), type, test))));
}

Sum sum_of_product(const Product& product, const Type* type, const BinaryOp& add) {
  const auto compact = RenumberedProduct::of(product, Consumer::reduced);
  const Planned planned(compact ? compact->product() : product, Consumer::reduced);
  if (planned.is_spgemm()) return sum_of_spgemm(planned.product(), planned.method(), type, add);
  if (planned.is_plain_spmm()) return sum_of_spmm(planned.product(), type, add);

  Formula formula(planned.shape());
  return sum_entries(formula, formula.cast(formula.cast(planned.step_in(formula), type), add.z),
                     add);
}

Matrix sum_lines_of_product(const Product& product, const Type* type, const BinaryOp& add,
                            Lines lines) {
  const auto compact = RenumberedProduct::of(product, Consumer::reduced);
  if (!compact) return line_sums(product, type, add, lines);
  return compact->sums_with_names(line_sums(compact->product(), type, add, lines), lines);
}

}  // namespace tessera

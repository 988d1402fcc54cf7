#include "ops/multiply/spgemm/spgemm.hpp"

#include "ops/ewise/results.hpp"
#include "ops/multiply/spgemm/masked.hpp"
#include "ops/multiply/spgemm/prepared.hpp"
#include "ops/multiply/spgemm/streamed.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/multiply/multiply_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

// Without a mask to follow there is one, unless a forced form asks for the masked traversal, which
// then follows the symbolic phase's pattern.
std::optional<NumericPhase> numeric_phase_of(const SpgemmOperands& product) {
  const bool has_one =
      product.places != SpgemmOperands::Places::mask && !forced_number(Setting::form);
  return has_one && !product.is_empty() ? std::optional<NumericPhase>(product) : std::nullopt;
}

Matrix built(const SpgemmOperands& product, const std::optional<NumericPhase>& phase) {
  if (product.is_empty())
    return empty_matrix(product.arithmetic.type(), product.M->nrows, product.M->ncols);
  return phase ? phase->build() : masked_spgemm(product, nullptr);
}

// Where rows are short, an entry of the mask costs little more than testing it would.
bool is_worth_narrowing(const SpgemmOperands& product) {
  const Pattern& B = *product.B.matrix.pattern;
  return is_forced(Setting::fuse, When::always) ||
         product.A.entries() >=
             threshold::spgemm::shortest_narrowed_row * product.A.pattern->lines() ||
         B.entries() >= threshold::spgemm::shortest_narrowed_row * B.lines();
}

// A test of positions narrows the pattern, so that what it rejects is not even computed.
Matrix selected_by_position(SpgemmOperands product, const ValueFilter& filter) {
  if (product.places == SpgemmOperands::Places::mask && !is_worth_narrowing(product))
    return filter.applied_to(built(product, {}));

  product.M = CompressedPattern(filter.applied_to(structure_of(product.M)).pattern);
  if (product.places == SpgemmOperands::Places::all_reached)
    product.places = SpgemmOperands::Places::some_reached;
  return built(product, numeric_phase_of(product));
}

Matrix selected_by_value(const SpgemmOperands& product, const ValueFilter& filter) {
  const auto phase = numeric_phase_of(product);
  if (!phase && !product.is_empty()) return masked_spgemm(product, &filter);

  if (phase && phase->is_large()) {
    if (auto kept = streamed_select(*phase, filter)) return *std::move(kept);
  }
  return filter.applied_to(built(product, phase));
}

Sum summed(const SpgemmOperands& product, const Type* type, const BinaryOp& add) {
  const auto phase = numeric_phase_of(product);
  if (!phase && !product.is_empty()) return reduce_masked_spgemm(product, type, add);
  if (phase && phase->is_large() && phase->type() == type) return streamed_sum(*phase, add);

  Formula formula(product.M->shape());
  return sum_entries(
      formula, formula.cast(formula.cast(formula.leaf(built(product, phase)), type), add.z), add);
}

Matrix summed_along(const SpgemmOperands& product, const Type* type, const BinaryOp& add,
                    Lines lines) {
  const auto phase = numeric_phase_of(product);
  if (phase && phase->is_large() && phase->type() == type && type == add.z) {
    if (auto sums = streamed_line_sums(*phase, add, lines)) return *std::move(sums);
  }

  Formula formula(product.M->shape());
  return sum_lines(formula,
                   formula.cast(formula.cast(formula.leaf(built(product, phase)), type), add.z),
                   add, lines);
}

}  // namespace

Matrix spgemm(const Product& product, Method method) {
  const SpgemmOperands whole = PreparedSpgemm(product, method).whole();
  return built(whole, numeric_phase_of(whole));
}

Matrix select_from_spgemm(const Product& product, Method method, const ValueFilter& filter) {
  List<Matrix> slabs;
  PreparedSpgemm(product, method)
      .for_each_slab(terms_per_slab(Consumer::selected), [&](const SpgemmOperands& slab) {
        slabs.push_back(filter.test.op.reads_position() ? selected_by_position(slab, filter)
                                                        : selected_by_value(slab, filter));
      });
  return join_slices(slabs);
}

Sum sum_of_spgemm(const Product& product, Method method, const Type* type, const BinaryOp& add) {
  Sum total(add);
  PreparedSpgemm(product, method)
      .for_each_slab(terms_per_slab(Consumer::reduced),
                     [&](const SpgemmOperands& slab) { total.add(summed(slab, type, add)); });
  return total;
}

Matrix sum_lines_of_spgemm(const Product& product, Method method, const Type* type,
                           const BinaryOp& add, Lines lines) {
  std::optional<Matrix> total;
  PreparedSpgemm(product, method)
      .for_each_slab(terms_per_slab(Consumer::reduced), [&](const SpgemmOperands& slab) {
        Matrix sums = summed_along(slab, type, add, lines);
        if (total) {
          Formula both(sums.shape());
          const Term earlier = both.leaf(*total);
          sums = build(both, both.add(add, earlier, both.leaf(sums), add.z));
        }
        total = sums;
      });
  return *total;
}

}  // namespace tessera

#include "plan/multiply/index_plan.hpp"

#include "kernels/kernel_set.hpp"
#include "plan/model/profile.hpp"
#include "plan/model/reuse.hpp"
#include "plan/multiply/facts.hpp"
#include "plan/spgemm/features.hpp"
#include "plan/thresholds/products.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/budget.hpp"
#include "storage/numbering.hpp"

namespace tessera {
namespace {

namespace renumbering = threshold::renumbering;

bool is_reader(Consumer consumer) {
  return consumer >= Consumer::reduced;
}

// New indices ascend with the old. So a sum that picks one of its terms by order, or any, picks the
// same index, and can be translated afterwards. One that wraps has lost its order.
bool allows_new_indices(const Product& product) {
  const auto& [add, multiply] = product.semiring;
  if (!multiply.reads_position()) return true;

  const bool picks = add.code == Opcode::any || add.code == Opcode::min || add.code == Opcode::max;
  const Index longest = std::max({product.A.nrows(), product.A.ncols(), product.B.ncols()});
  return multiply.is_positional() && picks && (multiply.z->size == 8 || longest < INT32_MAX);
}

double mean_row(const Pattern& pattern) {
  const Index lines = pattern.is_dense() ? pattern.nrows : pattern.lines();
  return static_cast<double>(pattern.entries()) / static_cast<double>(lines);
}

// Of x A. A search soon meets the hubs, so its rows are far from the mean.
double vector_terms(const View& x, const View& A) {
  const Pattern& vector = *x.matrix.pattern;
  const Pattern& rows = *A.matrix.pattern;
  const auto entries = static_cast<double>(vector.entries());
  const Index samples =
      std::min(vector.entries() / renumbering::entries_per_sample, renumbering::most_samples);

  const bool has_lengths = !A.transposed || rows.nrows == rows.ncols;
  if (samples == 0 || !has_lengths || vector.is_dense() || x.transposed)
    return entries * mean_row(rows);

  double total = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Index k = vector.columns[sample_entry(vector.entries(), sample, samples)];
    total += static_cast<double>(rows.row_entries(k).size());
  }
  return entries *
         std::max(total / static_cast<double>(samples), A.transposed ? mean_row(rows) : 0);
}

// Of x A, whose terms go into a dense array and not into a sorted list.
double saving_with_vector(const Product& product) {
  const Profile& costs = profile();
  const Pattern& A = *product.B.matrix.pattern;
  const auto places = static_cast<double>(A.lines());

  double terms = vector_terms(product.A, product.B);
  if (product.mask && !product.mask_rule.complement)
    terms = std::min(terms, static_cast<double>(product.mask->matrix.entries()) * mean_row(A));

  return terms * (costs.sorted_term - costs.general_term) - places * costs.vector_place -
         std::min(terms, places) * renumbering::nanoseconds_per_entry;
}

// Rows are found without a search, and terms are added without a hash, by the vector kernels.
double saving_with_matrices(const Product& product, const View& leader, const View& follower) {
  const ProductFacts facts(product);
  const double row = mean_row(*leader.matrix.pattern);

  // Unless B is stored by row, the estimate may take the entries to be spread over every index.
  double terms = facts.terms();
  if (product.B.transposed)
    terms = std::max(terms, static_cast<double>(follower.matrix.entries()) * row);

  double pairs = facts.A().entries();
  double each = renumbering::saving_per_term;
  if (product.mask && !product.mask_rule.complement) {
    const double places = facts.mask()->entries();
    pairs = std::min(pairs, places * row);
    terms = std::min(terms, 2 * places * row);
    each = renumbering::saving_per_masked_term;
  }

  const auto lines = static_cast<double>(leader.matrix.pattern->lines());
  return terms * each + pairs * renumbering::saving_per_pair - lines * profile().vector_place;
}

// Whether X is at hand in a numbering of the leader's.
bool follows(const View& X, const RenumberedPtr& leader) {
  const RenumberedPtr own = leader ? known_renumbering(*X.matrix.pattern) : nullptr;
  const auto is_shared = [&](const NumberingPtr& numbering) {
    return numbering && (numbering == leader->rows || numbering == leader->columns);
  };
  return own && (is_shared(own->rows) || is_shared(own->columns));
}

bool renumbering_pays(const Product& product, const RenumberingPlan& plan) {
  const View& leader = plan.A_leads ? product.A : product.B;
  const View& follower = plan.A_leads ? product.B : product.A;
  const Pattern& pattern = *leader.matrix.pattern;
  if (pattern.is_dense() || thrift() != Thrift::none) return false;

  double saving = 0;
  if (plan.A_leads ? product.B.ncols() > 1 : product.A.nrows() > 1) {
    saving = saving_with_matrices(product, leader, follower);
  } else {
    saving = plan.A_leads ? saving_with_vector(transposed(product)) : saving_with_vector(product);
  }
  if (saving <= 0) return false;

  const RenumberedPtr form = known_renumbering(pattern);
  for (const View* other : {&follower, product.mask ? &*product.mask : &leader}) {
    if (other->matrix.pattern.get() != &pattern && !follows(*other, form))
      saving -= static_cast<double>(other->matrix.entries()) * renumbering::nanoseconds_per_entry;
  }
  if (saving <= 0) return false;
  if (form || !plan.numbers(std::max(pattern.nrows, pattern.ncols))) return true;

  const double cost = static_cast<double>(pattern.entries()) * renumbering::nanoseconds_per_entry +
                      static_cast<double>(pattern.lines()) * renumbering::nanoseconds_per_line;
  return is_due(pattern.form(FormKind::renumbered), saving, cost, pattern.bytes());
}

// A small push, and a search that stops at its first term, do as well on any offsets.
bool needs_vector_kernels(const Product& product) {
  const auto& [add, multiply] = product.semiring;
  const bool is_search = add.code == Opcode::any || add.z == type_of<bool>();
  return !is_search && !multiply.is_user() && !add.is_user() &&
         product.A.matrix.entries() >= product.A.ncols() / threshold::spmv::sparsest_fused;
}

// `largest` is the most entries of a matrix that would be cut.
bool slabs_pay(const Product& product, Consumer consumer, Index largest) {
  const MultiplyPlan plan = plan_multiply(product, Consumer::stored, Explain::no);
  if (plan.method == Method::spmv)
    return needs_vector_kernels(plan.is_turned ? transposed(product) : product);

  // SpMM is not offered what it cannot take, so the method may be another for want of slabs.
  const bool has_dense =
      product.A.matrix.pattern->is_dense() || product.B.matrix.pattern->is_dense();
  if (plan.method < Method::batch || (plan.method == Method::batch && !has_dense)) return false;

  // A reader gets the whole result, which is too much if that outweighs the operands.
  const ProductFacts facts(product);
  const Orientation way(facts, false);
  const auto entries = static_cast<double>(largest);
  if (is_reader(consumer) && !way.is_confined() && way.reached() > entries) return false;
  if (largest <= narrow_index_limit || has_dense) return true;

  // Gustavson's method reads any offsets, but would copy a client's columns to pad them.
  if (plan.method == Method::gustavson) return facts.terms() < entries;

  // Masked SpGEMM has kernels for 64-bit indices, which lose less than adding up the slabs'
  // products does. But they read a widened copy of the columns, which a small product cannot pay
  // for.
  const double terms = std::min(facts.terms(), 2 * way.mask->entries() * entries / way.A.ncols());
  return terms < entries || largest * sizeof(uint64_t) > budget_bytes();
}

}  // namespace

std::optional<Dimension> dimension_given(const BinaryOp& multiply) {
  if (!multiply.is_positional()) return std::nullopt;

  const Position position = position_of(multiply);
  if (position.of_second != position.is_column) return Dimension::inner;
  return position.of_second ? Dimension::columns : Dimension::rows;
}

std::optional<RenumberingPlan> plan_renumbering(const Product& product, Consumer consumer) {
  const Index entries = std::max(product.A.matrix.entries(), product.B.matrix.entries());
  const std::optional<When> when = forced<When>(Setting::renumber);
  if (when ? when == When::never : entries < renumbering::fewest_entries) return std::nullopt;

  // A dimension is huge if a matrix with so many rows would be hypersparse.
  const Index least_huge =
      std::min(std::min(entries, narrow_index_limit) * threshold::layout::hypersparse_ratio,
               narrow_index_limit + 1);
  const RenumberingPlan plan{product.A.matrix.entries() > product.B.matrix.entries(),
                             when ? 2 : least_huge};

  const auto is_numbered = [&](const View& X) {
    return plan.numbers(std::max(X.nrows(), X.ncols()));
  };
  const View& leader = plan.A_leads ? product.A : product.B;
  if (!is_numbered(leader) && std::max(product.A.nrows(), product.B.ncols()) <= narrow_index_limit)
    return std::nullopt;

  for (const View* X : {&product.A, &product.B, product.mask ? &*product.mask : &leader}) {
    if (X->matrix.entries() == 0 && (X == &product.A || X == &product.B)) return std::nullopt;
    if (X->matrix.pattern->is_dense() && is_numbered(*X)) return std::nullopt;
  }

  const bool reads_values_early = is_reader(consumer) && product.semiring.multiply.reads_position();
  if (!allows_new_indices(product) || reads_values_early) return std::nullopt;
  if (!when && (forced_number(Setting::index_bits) || !renumbering_pays(product, plan)))
    return std::nullopt;

  if (explaining()) {
    explain_choice(Setting::renumber,
                   Choice<When>{When::always, when ? "forced" : "few of the indices are in use"});
  }
  return plan;
}

bool survives_renumbering(const BoundIndexOp& test) {
  const IndexOpcode code = test.op.code;
  if (code < IndexOpcode::tril || code > IndexOpcode::offdiag) return false;

  int64_t diagonal = 0;
  std::memcpy(&diagonal, test.scalar.as(type_of<int64_t>()).data(), sizeof diagonal);
  return diagonal == 0 || (code == IndexOpcode::tril && diagonal == -1) ||
         (code == IndexOpcode::triu && diagonal == 1);
}

bool SlabPlan::cuts(const Pattern& pattern) const {
  return !pattern.is_dense() && pattern.nrows > 1 && pattern.entries() > 0 &&
         (pattern.entries() > most_entries || pattern.offsets.item_size() > sizeof(uint32_t)) &&
         pattern.columns.item_size() == sizeof(uint32_t) && pattern.ncols <= narrow_index_limit;
}

std::optional<SlabPlan> plan_slabs(const Product& product, Consumer consumer) {
  const std::optional<double> given = forced_number(Setting::slab_entries);
  const SlabPlan plan{
      std::min(static_cast<Index>(given.value_or(narrow_index_limit)), narrow_index_limit)};

  Index largest = 0;
  for (const View* X : {&product.A, &product.B, product.mask ? &*product.mask : &product.A}) {
    if (plan.cuts(*X->matrix.pattern)) largest = std::max(largest, X->matrix.entries());
  }
  if (largest == 0 || forced_number(Setting::index_bits) || !allows_new_indices(product))
    return std::nullopt;
  if (!given && !slabs_pay(product, consumer, largest)) return std::nullopt;

  if (explaining()) {
    explain_choice(Setting::slab_entries,
                   Choice<Index>{plan.most_entries, given ? "forced" : "the offsets are wide"});
  }
  return plan;
}

bool has_dense_result(const Product& product) {
  const View& A = product.A;
  return !product.mask && product.B.matrix.pattern->is_dense() && product.B.ncols() > 1 &&
         !product.B.matrix.is_iso() && !A.transposed && !A.matrix.pattern->is_hypersparse() &&
         A.matrix.entries() >= A.nrows();
}

}  // namespace tessera

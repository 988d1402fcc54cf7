#include "ops/multiply/spgemm/masked.hpp"

#include "ops/multiply/spgemm/worker.hpp"
#include "plan/model/reuse.hpp"
#include "runtime/counters.hpp"
#include "storage/narrow.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

bool needs_wide_indices(const SpgemmOperands& product) {
  return tessera::needs_wide_indices({product.M, product.A, product.B.matrix});
}

bool turns_b(const SpgemmOperands& product, const MaskedPlan& plan) {
  return (plan.form == Form::dot) != product.B.transposed;
}

// Switches a fused product to the narrowed values that `narrow` gives, if it gives all it reads.
void use_narrowed(SpgemmOperands& product, std::optional<Matrix> (*narrow)(const Matrix&)) {
  Arithmetic& arithmetic = product.arithmetic;
  if (arithmetic.path != Arithmetic::Path::fused || arithmetic.is_narrowed) return;

  const BinaryOp& multiply = arithmetic.semiring.multiply;
  const auto A = multiply.reads_x() ? narrow(product.A) : Matrix(product.A);
  const auto B = A && multiply.reads_y() ? narrow(product.B.matrix) : Matrix(product.B.matrix);
  if (!A || !B) return;

  product.A = CompressedMatrix(*A);
  product.B.matrix = CompressedMatrix(*B);
  arithmetic.is_narrowed = true;
}

// The plan has found that the bytes pay in this product, so only a setback stops them.
std::optional<Matrix> narrowed_if_due(const Matrix& A) {
  if (auto known = known_narrowed(A)) return known;

  const bool is_wanted =
      forced_number(Setting::narrow) || is_due(A.form(FormKind::narrowed), 1, 1, A.entries());
  return is_wanted ? narrowed(A) : std::nullopt;
}

// A plan may count on a symmetry that was only sampled. If the check refutes it, the pattern
// remembers, and the next plan does without.
MaskedPlan checked_plan(SpgemmOperands& product, Isa isa, bool has_narrow_indices) {
  const SpgemmOperands given = product;
  const Pattern& stored_b = *given.B.matrix.pattern;
  if (!is_forced(Setting::narrow, When::never)) use_narrowed(product, known_narrowed);

  const MaskedTask task{.counts_only = product.arithmetic.counts_only(),
                        .is_fused = product.arithmetic.path == Arithmetic::Path::fused,
                        .has_narrow_indices = has_narrow_indices,
                        .isa = isa};

  while (true) {
    const MaskedFeatures features = measure_masked(*product.M, *product.A.pattern, product.B, task);
    const MaskedPlan plan = plan_masked(features, profile(isa));

    const TraversalFeatures& traversal = plan.form == Form::dot ? features.dot : features.saxpy;
    const bool needs_symmetric_b =
        turns_b(product, plan) && (plan.symmetric || traversal.to_mirror > 0);
    if (needs_symmetric_b && !is_symmetric(stored_b)) continue;
    if (plan.symmetric && !is_symmetric(*product.M)) continue;

    if (plan.uses_strips) {
      product.A = given.A;
      product.B = given.B;
      product.arithmetic.is_narrowed = false;
    }
    if (plan.narrow_values) use_narrowed(product, narrowed_if_due);
    note_loss_without_transpose(given.B.matrix, plan.regret);
    return plan;
  }
}

CompressedMatrix visited_matrix(const SpgemmOperands& product, const MaskedPlan& plan) {
  if (!turns_b(product, plan)) return product.B.matrix;
  return CompressedMatrix(transpose(product.B.matrix, plan.keep_transpose ? Keep::yes : Keep::no));
}

// A planned product, with its operands as the chosen form reads them.
template <class Ix>
class Run {
 public:
  explicit Run(SpgemmOperands product)
      : product_(std::move(product)),
        isa_(sizeof(Ix) == 4 ? active_isa() : Isa::generic),
        plan_(checked_plan(product_, isa_, sizeof(Ix) == 4)) {
    if (explaining()) explain_run();

    count(plan_.form == Form::dot ? Counter::dot_products : Counter::saxpy_products);
    count(Counter::symmetric_products, plan_.symmetric);
    count(Counter::general_products, product_.arithmetic.path == Arithmetic::Path::general);
    count(Counter::bit_row_products, plan_.traversal.uses_bit_rows);
    count(Counter::strip_products, plan_.uses_strips);
    count(Counter::narrowed_products, product_.arithmetic.is_narrowed);
  }

  Matrix build(const ValueFilter* filter) const {
    if (product_.arithmetic.counts_only())
      return run_into<CountCollector<Ix>>(product_.M, product_.arithmetic, filter);

    explain_choice(Setting::output, plan_.output);
    const Type* type = product_.arithmetic.type();
    if (plan_.output == Output::aligned)
      return run_into<AlignedCollector<Ix>>(product_.M, type, filter);
    return run_into<ListCollector<Ix>>(product_.M, type, plan_.traversal.threads, filter);
  }

  Sum reduce(const Type* type, const BinaryOp& add) const {
    return run_into<Reducer<Ix>>(product_.arithmetic, type, add, plan_.traversal.tiles.value);
  }

 private:
  // The sink is made after a transpose's workspace is gone, and finishes after the transpose is.
  template <class SomeSink, class... Arguments>
  auto run_into(const Arguments&... arguments) const {
    CompressedMatrix visited = visited_matrix(product_, plan_);
    SomeSink sink(arguments...);
    run_tiles(visited, sink);

    visited = {};
    return sink.finish();
  }

  void run_tiles(const CompressedMatrix& visited, Sink<Ix>& sink) const {
    const CompressedPattern& M = product_.M;
    const CompressedMatrix& A = product_.A;
    SpgemmInputs<Ix> inputs(
        plan_.form == Form::dot ? SpgemmPatterns{M, A, visited} : SpgemmPatterns{A, M, visited},
        Offsets::like_columns);
    if (plan_.uses_strips) inputs.strips = strips_of(*visited.pattern);
    if (plan_.traversal.uses_bit_rows) {
      inputs.held_bits = bit_rows(*A.pattern);
      inputs.visited_bits =
          visited.pattern == A.pattern ? inputs.held_bits : bit_rows(*visited.pattern);
    }

    const List<Range> tiles =
        cut_tiles(inputs.patterns, plan_.form, plan_.traversal, profile(isa_));
    const SharedInputs<Ix> shared{plan_,           product_.arithmetic, inputs, *product_.A.values,
                                  *visited.values, kernels<Ix>(),       sink};

    // Each thread makes its own, so that the memory is near it.
    List<std::shared_ptr<Worker<Ix>>> workers(plan_.traversal.threads);
    run_tasks(tiles.size(), plan_.traversal.threads, plan_.traversal.schedule,
              [&](size_t tile, int thread) {
                if (!workers[thread]) workers[thread] = share<Worker<Ix>>(shared);
                workers[thread]->run({thread, tile}, tiles[tile]);
              });
  }

  void explain_run() const {
    explain_plan(plan_);
    explain_arithmetic(product_.arithmetic);

    const char* reason = forced_number(Setting::isa) ? "forced" : "the best that this CPU has";
    explain_choice(setting_name(Setting::isa), isa_name(isa_),
                   sizeof(Ix) == 4 ? reason : "the indices are 64 bits wide");
  }

  SpgemmOperands product_;
  Isa isa_;
  MaskedPlan plan_;
};

}  // namespace

Matrix masked_spgemm(const SpgemmOperands& product, const ValueFilter* filter) {
  return needs_wide_indices(product) ? Run<uint64_t>(product).build(filter)
                                     : Run<uint32_t>(product).build(filter);
}

Sum reduce_masked_spgemm(const SpgemmOperands& product, const Type* type, const BinaryOp& add) {
  return needs_wide_indices(product) ? Run<uint64_t>(product).reduce(type, add)
                                     : Run<uint32_t>(product).reduce(type, add);
}

}  // namespace tessera

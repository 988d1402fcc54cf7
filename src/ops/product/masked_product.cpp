#include "ops/product/masked_product.hpp"

#include "ops/product/worker.hpp"
#include "runtime/counters.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

bool is_empty(const MaskedProduct& product) {
  return product.M->entries() == 0 || product.A.entries() == 0 || product.B.matrix.entries() == 0;
}

bool needs_wide_indices(const MaskedProduct& product) {
  const auto is_large = [](const Pattern& X) {
    return std::max({X.nrows, X.ncols, X.entries()}) > narrow_index_limit;
  };
  return forced_number(Setting::index_bits) || is_large(*product.M) ||
         is_large(*product.A.pattern) || is_large(*product.B.matrix.pattern);
}

bool turns_b(const MaskedProduct& product, const ProductPlan& plan) {
  return (plan.form == Form::dot) != product.B.transposed;
}

// A plan may count on a symmetry that was only sampled. If the check refutes it, the pattern
// remembers, and the next plan does without.
ProductPlan checked_plan(const MaskedProduct& product, const Profile& costs) {
  const Pattern& stored_b = *product.B.matrix.pattern;

  while (true) {
    const ProductFeatures features = measure_product(*product.M, *product.A.pattern, product.B,
                                                     product.arithmetic.counts_only());
    const ProductPlan plan = plan_product(features, costs);

    const JoinFeatures& join = plan.form == Form::dot ? features.dot : features.saxpy;
    const bool needs_symmetric_b = turns_b(product, plan) && (plan.symmetric || join.to_mirror > 0);
    if (needs_symmetric_b && !is_symmetric(stored_b)) continue;
    if (plan.symmetric && !is_symmetric(*product.M)) continue;

    stored_b.regret += plan.regret;
    return plan;
  }
}

// A planned product, with its operands as the chosen form reads them.
template <class Ix>
class Run {
 public:
  explicit Run(const MaskedProduct& product)
      : product_(product),
        isa_(sizeof(Ix) == 4 ? active_isa() : Isa::generic),
        plan_(checked_plan(product, profile(isa_))),
        visited_(turns_b(product, plan_) ? transpose(product.B.matrix, Keep::yes)
                                         : product.B.matrix),
        inputs_(plan_.form == Form::dot
                    ? JoinPatterns{*product.M, *product.A.pattern, *visited_.pattern}
                    : JoinPatterns{*product.A.pattern, *product.M, *visited_.pattern}),
        tiles_(cut_tiles(inputs_.patterns, plan_.form, plan_.join, profile(isa_))) {
    if (explaining()) explain_run();

    count(plan_.form == Form::dot ? Counter::dot_products : Counter::saxpy_products);
    count(Counter::symmetric_products, plan_.symmetric);
    count(Counter::general_products, product.arithmetic.path == Arithmetic::Path::general);
  }

  Matrix build() const {
    if (product_.arithmetic.counts_only())
      return run_into(CountCollector<Ix>(product_.M, product_.arithmetic));

    explain_choice(Setting::output, plan_.output);
    const Type* type = product_.arithmetic.type();
    if (plan_.output == Output::aligned) return run_into(AlignedCollector<Ix>(product_.M, type));
    return run_into(ListCollector<Ix>(product_.M, type, plan_.join.threads));
  }

  Sum reduce(const Type* type, const BinaryOp& add) const {
    return run_into(Reducer<Ix>(product_.arithmetic, type, add, tiles_.size()));
  }

 private:
  template <class SomeSink>
  auto run_into(SomeSink sink) const {
    run_tiles(sink);
    return sink.finish();
  }

  void run_tiles(Sink<Ix>& sink) const {
    const Job<Ix> job{
        plan_, product_.arithmetic, inputs_, *product_.A.values, *visited_.values, kernels<Ix>(),
        sink};

    // Each thread makes its own, so that the memory is near it.
    List<std::shared_ptr<Worker<Ix>>> workers(plan_.join.threads);
    run_tasks(tiles_.size(), plan_.join.threads, plan_.join.schedule, [&](size_t tile, int thread) {
      if (!workers[thread]) workers[thread] = share<Worker<Ix>>(job);
      workers[thread]->run({thread, tile}, tiles_[tile]);
    });
  }

  void explain_run() const {
    explain_plan(plan_);
    explain_arithmetic(product_.arithmetic);

    const char* reason = forced_number(Setting::isa) ? "forced" : "the best that this CPU has";
    explain_choice(setting_name(Setting::isa), isa_name(isa_),
                   sizeof(Ix) == 4 ? reason : "the indices are 64 bits wide");
  }

  const MaskedProduct& product_;
  Isa isa_;
  ProductPlan plan_;
  Matrix visited_;
  JoinInputs<Ix> inputs_;
  List<Range> tiles_;
};

}  // namespace

Matrix masked_product(const MaskedProduct& product) {
  if (is_empty(product))
    return empty_matrix(product.arithmetic.type(), product.M->nrows, product.M->ncols);
  return needs_wide_indices(product) ? Run<uint64_t>(product).build()
                                     : Run<uint32_t>(product).build();
}

Sum reduce_masked_product(const MaskedProduct& product, const Type* type, const BinaryOp& add) {
  if (is_empty(product)) return Sum(add);
  return needs_wide_indices(product) ? Run<uint64_t>(product).reduce(type, add)
                                     : Run<uint32_t>(product).reduce(type, add);
}

}  // namespace tessera

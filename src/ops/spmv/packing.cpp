#include "ops/spmv/packing.hpp"

#include "plan/profile.hpp"
#include "plan/trees.hpp"

namespace tessera {

struct Packing {
  struct Judged {
    Verdict verdict;
    size_t bytes() const { return sizeof *this; }
  };

  struct Side {
    mutable std::atomic<Index> uses = 0;
    Derived<Judged> judged;
    Derived<Pack> pack;
  };

  // Values may be shared by several patterns, and this is for one of them.
  std::weak_ptr<const Pattern> pattern;
  Side sides[2];  // as stored, and transposed

  size_t bytes() const { return sizeof *this; }
};

namespace {

// Against a product on CSR. These are from the spmv and graphs benchmarks.
constexpr double time_of_push = 2.2;
constexpr double cost_of_turning = 2;
constexpr double cost_of_sorting_columns = 2;

std::shared_ptr<const Packing> packing_of(const Matrix& A) {
  const Derived<Packing>& slot = A.is_iso() ? A.pattern->packing : A.values->packing;
  auto known = slot.get();
  if (known && known->pattern.lock() == A.pattern) return known;

  const auto fresh = share<Packing>();
  fresh->pattern = A.pattern;
  slot.drop();
  if (should_keep(Keep::yes)) slot.keep(fresh);
  return fresh;
}

Verdict verdict_on(const View& A, const Type* type, const Packing::Side& side) {
  if (const auto known = side.judged.get()) return known->verdict;

  const FormatFeatures features = sample_format_features(A, type);
  explain_features(format_feature_names, features);

  const auto judged =
      share<Packing::Judged>(Packing::Judged{choose_method(features, type, A.transposed)});
  side.judged.keep(judged);
  return judged->verdict;
}

// The sample takes about as long as one product with a few hundred thousand entries. A small matrix
// goes without until a pack could have paid.
bool pays_for_features(const View& A, Index uses) {
  constexpr Index fewest_terms = Index{1} << 23;
  constexpr Index earliest_pack = 6;
  return uses > 1 &&
         (A.transposed || uses >= earliest_pack || uses * A.matrix.entries() >= fewest_terms);
}

// Whether the products so far have lost as much as the pack costs, which is nothing once it is
// built.
bool has_paid(const View& A, const Verdict& verdict, Index uses, bool is_built) {
  const double saving = verdict.gain + (A.transposed ? time_of_push - 1 : 0);
  double cost = profile(active_isa()).pack_entry / profile(active_isa()).kernel_term;
  if (A.transposed) cost *= cost_of_turning;
  if (verdict.packed.format >= Format::lav_1seg) cost *= cost_of_sorting_columns;
  return saving >= Verdict::least_gain && (is_built || static_cast<double>(uses) * saving >= cost);
}

PackShape shape_for(Format format, Index sigma) {
  const auto forced_or = [](Setting setting, Index own) {
    return static_cast<Index>(forced_number(setting).value_or(own));
  };
  return {format, format == Format::sell_sigma ? forced_or(Setting::sigma, sigma) : 0,
          std::min(forced_or(Setting::segment, widest_window), widest_window),
          !is_forced(Setting::narrow, When::never)};
}

}  // namespace

FormatChoice choose_format(const View& A, const Type* type) {
  const auto packing = packing_of(A.matrix);
  const Packing::Side& side = packing->sides[A.transposed];
  const Index uses = ++side.uses;
  const auto when = forced<When>(Setting::pack);
  const auto format = forced<Format>(Setting::format);

  const bool is_judged = pays_for_features(A, uses) || when == When::always;
  const Verdict verdict = is_judged ? verdict_on(A, type, side) : Verdict{};

  FormatChoice choice{nullptr, {Format::csr, "until reuse pays for a pack"}, {}};
  if (when) {
    choice.format = {when == When::always ? verdict.packed.format : Format::csr, "forced"};
  } else if (is_judged && has_paid(A, verdict, uses, side.pack.get() != nullptr) &&
             should_keep(Keep::yes)) {
    choice.format = {verdict.packed.format, "the trees predict the most gain, and reuse has paid"};
  }
  choice.format = unless_forced(Setting::format, choice.format);

  if (choice.format != Format::csr) {
    const PackShape shape = shape_for(choice.format, verdict.packed.sigma);
    choice.pack = side.pack.get();

    if (!choice.pack || choice.pack->shape != shape) {
      side.pack.drop();
      choice.pack = nullptr;
      choice.pack = make_pack(A, shape);
      if (choice.pack && should_keep(Keep::yes)) side.pack.keep(choice.pack);

      // If it was too large to keep, or is dropped later, it has to be paid for anew.
      if (!when && !format) side.uses = 1;
    }
  }

  const Method& method = choice.pack ? verdict.packed : verdict.as_stored;
  choice.schedule = unless_forced<Schedule>(
      Setting::schedule,
      {method.schedule, is_judged ? "the trees' choice" : "it suits any matrix"});
  return choice;
}

}  // namespace tessera

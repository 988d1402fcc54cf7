#include "ops/multiply/spmv/packing.hpp"

#include "plan/model/profile.hpp"
#include "plan/model/reuse.hpp"
#include "plan/model/trees.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/narrow.hpp"

namespace tessera {

namespace {

struct Judged {
  Verdict verdict;

  size_t bytes() const { return sizeof *this; }
};

// What reads no values stays with the pattern.
template <class Form>
Derived<Form> form_of(const View& A, const Type* type, FormKind as_stored, FormKind transposed) {
  const FormKind kind = A.transposed ? transposed : as_stored;
  if (A.matrix.is_iso()) return A.matrix.pattern->form<Form>(kind);
  return A.matrix.form<Form>(kind, static_cast<uint32_t>(type->code));
}

// The sample takes about as long as one product with a few hundred thousand entries. A small matrix
// goes without until a pack could have paid.
double cost_of_features(const View& A) {
  const double products =
      std::ceil(threshold::pack::fewest_judged_terms / static_cast<double>(A.matrix.entries()));
  return A.transposed ? 2 : std::clamp(products, 2.0, threshold::pack::earliest_pack);
}

double saving_of_pack(const View& A, const Type* type, const Verdict& verdict) {
  const bool is_converted = !A.matrix.is_iso() && !is_kernel_ready(A.matrix.type(), type);
  return verdict.gain + (A.transposed ? threshold::pack::time_of_push - 1 : 0) +
         (is_converted ? threshold::pack::time_of_converting : 0);
}

double cost_of_pack(const View& A, const Verdict& verdict) {
  double cost = profile().pack_entry / profile().kernel_term;
  cost *= std::min(
      threshold::pack::most_cost_of_small_pages,
      1 + threshold::pack::entries_on_small_pages / static_cast<double>(A.matrix.entries()));
  if (A.transposed) cost *= threshold::pack::cost_of_turning;
  if (verdict.packed.format >= Format::lav_1seg) cost *= threshold::pack::cost_of_sorting_columns;
  return cost;
}

std::optional<Verdict> verdict_on(const View& A, const Type* type, const Derived<Pack>& pack) {
  const auto form =
      form_of<Judged>(A, type, FormKind::format_verdict, FormKind::transposed_verdict);
  if (const auto known = form.get()) return known->verdict;

  const bool is_demanded = is_forced(Setting::pack, When::always);
  if (!is_demanded && !is_due(form, 1, cost_of_features(A))) return std::nullopt;

  const FormatFeatures features = sample_format_features(A, type);
  explain_features(format_feature_names, features);
  const Verdict verdict = choose_method(features, kernel_type(type), A.transposed);
  form.keep(share<Judged>(Judged{verdict}));

  // The products before this one went without the pack too.
  if (!is_demanded) pack.note_loss((cost_of_features(A) - 1) * saving_of_pack(A, type, verdict));
  return verdict;
}

// A pack has at least a short index for each entry.
bool is_pack_due(const View& A, const Type* type, const Verdict& verdict, const Derived<Pack>& pack,
                 bool is_built) {
  const double saving = saving_of_pack(A, type, verdict);
  if (saving < Verdict::least_gain) return false;
  return is_built ||
         is_due(pack, saving, cost_of_pack(A, verdict), A.matrix.entries() * sizeof(uint16_t));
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
  const auto form = form_of<Pack>(A, type, FormKind::pack, FormKind::transposed_pack);
  const std::optional<Verdict> judged = verdict_on(A, type, form);
  const Verdict verdict = judged.value_or(Verdict{});

  FormatChoice choice{form.get(), {Format::csr, "until reuse pays for a pack"}, {}};
  if (const auto when = forced<When>(Setting::pack)) {
    choice.format = {when == When::always ? verdict.packed.format : Format::csr, "forced"};
  } else if (judged && is_pack_due(A, type, verdict, form, choice.pack != nullptr)) {
    choice.format = {verdict.packed.format, "the trees predict the most gain, and reuse has paid"};
  }
  choice.format = unless_forced(Setting::format, choice.format);

  const PackShape shape = shape_for(choice.format, verdict.packed.sigma);
  if (choice.format == Format::csr) {
    choice.pack = nullptr;
  } else if (!choice.pack || choice.pack->shape != shape) {
    choice.pack = nullptr;
    form.drop();
    choice.pack = make_pack(A, type, shape);
    if (choice.pack) {
      form.keep(choice.pack);
    } else {
      form.note_setback();
    }
  }

  const FormatMethod& method = choice.pack ? verdict.packed : verdict.as_stored;
  choice.schedule = unless_forced<Schedule>(
      Setting::schedule, {method.schedule, judged ? "the trees' choice" : "it suits any matrix"});
  return choice;
}

}  // namespace tessera

#include "plan/spmv/format_plan.hpp"

#include <cmath>

#include "plan/model/profile.hpp"
#include "plan/model/trees.hpp"

namespace tessera {
namespace {

constexpr const char* format_model =
#include "format_model.inc"
    ;

constexpr const char* format_model_avx512 =
#include "format_model_avx512.inc"
    ;

// As log2 of time. A thread that the machine slows holds up all the others, which best times hide.
constexpr double risk_of_fixed_shares = 0.15;

// Those of AVX2 stand in for the instruction sets that have none.
const Trees& trees_in_use() {
  if (active_isa() == Isa::avx512) {
    static const Trees own(format_model_avx512, format_feature_names);
    return own;
  }
  static const Trees usual(format_model, format_feature_names);
  return usual;
}

FormatMethod method_of(const Trees& trees, size_t k) {
  return {trees.setting_of<Format>(k, Setting::format),
          trees.setting_of(k, Setting::sigma, rows_per_block),
          trees.setting_of<Schedule>(k, Setting::schedule)};
}

}  // namespace

Range column_window(Shape shape, Index block, Index width) {
  if (shape.ncols <= width) return {0, width};

  const Index middle = std::min(block * rows_per_block + rows_per_block / 2, shape.nrows) *
                       shape.ncols / shape.nrows;
  const Index first = std::min(middle - std::min(middle, width / 2), shape.ncols - width);
  return {first, first + width};
}

// The methods are listed from the cheapest to build, which wins a tie.
Verdict choose_method(const FormatFeatures& features, const Type* type, bool transposed) {
  const Trees& trees = trees_in_use();
  const bool is_wide = features[static_cast<size_t>(FormatFeature::value_bytes)] == type->size;

  // Sorting the columns makes each product reorder x, which cannot pay if the cache holds that
  // already.
  const double vector_bytes = std::exp2(features[static_cast<size_t>(FormatFeature::vector_bytes)]);
  const bool may_sort_columns = vector_bytes > profile().shared_cache_bytes / 2;

  Verdict verdict;
  double stored_time = HUGE_VAL;
  double packed_time = HUGE_VAL;
  for (size_t k = 0; k < trees.methods(); ++k) {
    const FormatMethod method = method_of(trees, k);
    const bool is_packed = method.format != Format::csr;
    double& best = is_packed ? packed_time : stored_time;

    const double time = trees.predict(k, features) + correction(method.format) +
                        (method.schedule == Schedule::dynamic ? 0 : risk_of_fixed_shares);
    if (time >= best || (is_wide && method.format == Format::lav)) continue;
    if (method.format >= Format::lav_1seg && !may_sort_columns) continue;

    best = time;
    (is_packed ? verdict.packed : verdict.as_stored) = method;
  }

  verdict.gain = is_wide && transposed ? -HUGE_VAL : 1 - std::exp2(packed_time - stored_time);
  return verdict;
}

}  // namespace tessera

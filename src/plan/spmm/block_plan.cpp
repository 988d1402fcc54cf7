#include "plan/spmm/block_plan.hpp"

#include <bit>
#include <cmath>
#include <string_view>

#include "plan/model/profile.hpp"
#include "plan/model/trees.hpp"
#include "runtime/isa.hpp"

namespace tessera {
namespace {

constexpr const char* block_model =
#include "block_model.inc"
    ;

double feature(const BlockFeatures& features, std::string_view name) {
  return features[std::ranges::find(block_feature_names, name) - block_feature_names.begin()];
}

// The widest of the method's slicing factors at which the dense rows that neighbouring rows share
// stay in the private cache. It is none if they do so anyway, or never, or if few are shared.
Index slice_for_reuse(const BlockFeatures& features) {
  constexpr double most_fresh_rows = 0.5;
  constexpr Index narrowest = 16;
  constexpr Index widest = 128;

  const double width = feature(features, "width");
  const double fitting =
      width * profile().private_cache_bytes / 2 / std::exp2(feature(features, "reused_bytes"));
  if (feature(features, "fresh_rows") > most_fresh_rows || fitting >= width || fitting < narrowest)
    return 0;
  return std::min(std::bit_floor(static_cast<Index>(fitting)), widest);
}

// No trees have been trained on POWER10. The method's authors found there that blocks pay above
// this AFT, the hybrid ones for FP64 and the plain ones for FP32, and by about the gain below.
BlockVerdict by_rules(const BlockFeatures& features, const Type* type) {
  constexpr double high_throughput = 20;
  constexpr double usual_gain = 0.25;

  // Holding entries of A takes a pass over a row of C for each four, so one pass is its best case.
  constexpr double entries_held = 4;
  const Order order =
      std::exp2(feature(features, "row_length")) <= entries_held ? Order::a : Order::c;
  const Index slice = slice_for_reuse(features);

  const BlockMode blocks = type->size == sizeof(float) ? BlockMode::ddb_mm : BlockMode::ddb_hyb;
  return {.as_stored = {BlockMode::csr, order, slice},
          .blocked = {blocks, order, slice},
          .gain = feature(features, "throughput") > high_throughput ? usual_gain : 0,
          .reason = "the AFT rule"};
}

BlockVerdict by_trees(const BlockFeatures& features) {
  static const Trees trees(block_model, block_feature_names);

  BlockVerdict verdict{.as_stored = {}, .blocked = {}, .reason = "the trees' choice"};
  double stored_time = HUGE_VAL;
  double blocked_time = HUGE_VAL;
  for (size_t k = 0; k < trees.methods(); ++k) {
    const BlockMethod method{trees.setting_of<BlockMode>(k, Setting::blocks),
                             trees.setting_of<Order>(k, Setting::order),
                             trees.setting_of<Index>(k, Setting::slice)};
    const bool is_blocked = method.blocks != BlockMode::csr;
    double& best = is_blocked ? blocked_time : stored_time;

    const double time = trees.predict(k, features) + correction(method.blocks);
    if (time >= best) continue;
    best = time;
    (is_blocked ? verdict.blocked : verdict.as_stored) = method;
  }

  verdict.gain = 1 - std::exp2(blocked_time - stored_time);
  return verdict;
}

}  // namespace

BlockVerdict choose_block_method(const BlockSample& sample, Shape dense, const Type* type) {
  const BlockFeatures features = block_features(sample, dense, type);
  explain_features(block_feature_names, features);
  return active_isa() == Isa::power10 ? by_rules(features, type) : by_trees(features);
}

// A column is at hand if the line before has one close to it.
bool should_fetch_ahead(const Pattern& A, size_t row_bytes) {
  constexpr Index samples = 32;
  constexpr Index close = 4;
  if (A.ncols * row_bytes <= profile().private_cache_bytes || A.entries() < 64 * samples)
    return false;

  Index far = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Index p = sampled(sample, A.entries());
    const Index column = A.columns[p];
    const Range before = A.line_entries(std::max<Index>(A.line_of_entry(p), 1) - 1);
    const Index q = A.columns.lower_bound(before, column - std::min(column, close));
    far += q == before.end || A.columns[q] > column + close;
  }
  return far >= samples / 4;
}

bool should_stream(const DenseSlice& dense, Index nrows, const Type* type) {
  constexpr size_t smallest_streamed = size_t{16} << 20;

  const size_t row_bytes = dense.c_stride * type->size;
  const size_t boundaries =
      reinterpret_cast<uintptr_t>(dense.C) | row_bytes | dense.width * type->size;
  return boundaries % cache_line == 0 && nrows * row_bytes >= smallest_streamed;
}

}  // namespace tessera

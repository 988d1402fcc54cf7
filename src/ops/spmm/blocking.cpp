#include "ops/spmm/blocking.hpp"

#include "plan/profile.hpp"

namespace tessera {

struct Blocking {
  struct Sampled {
    BlockSample sample;
    size_t bytes() const { return sizeof *this; }
  };

  // Values may be shared by several patterns, and be read in several ways. This is for one.
  std::weak_ptr<const Pattern> pattern;
  const Type* type = nullptr;
  bool reads_values = true;

  Derived<Sampled> sampled;
  Derived<Blocks> blocks;
  mutable std::atomic<double> regret = 0;  // in nanoseconds, for want of the blocks

  size_t bytes() const { return sizeof *this; }
};

namespace {

// A quicker product waits with its sample until the matrix has been in use this long.
constexpr double cost_of_sampling = 2e6;

std::shared_ptr<const Blocking> blocking_of(const Matrix& given, const Type* type,
                                            bool reads_values) {
  const Derived<Blocking>& slot = given.values->blocking;
  auto known = slot.get();
  if (known && known->pattern.lock() == given.pattern && known->type == type &&
      known->reads_values == reads_values) {
    return known;
  }

  const auto fresh = share<Blocking>();
  fresh->pattern = given.pattern;
  fresh->type = type;
  fresh->reads_values = reads_values;
  slot.drop();
  if (should_keep(Keep::yes)) slot.keep(fresh);
  return fresh;
}

BlockVerdict verdict_on(const Matrix& A, Shape dense, double nanoseconds,
                        const Blocking& blocking) {
  auto sampled = blocking.sampled.get();
  if (!sampled) {
    blocking.regret += nanoseconds;
    if (!is_forced(Setting::pack, When::always) && blocking.regret < cost_of_sampling)
      return {.as_stored = {}, .blocked = {}, .reason = "it suits any matrix"};

    blocking.regret = 0;
    sampled = share<Blocking::Sampled>(Blocking::Sampled{sample_blocks(A, A.type())});
    blocking.sampled.keep(sampled);
  }
  return choose_block_method(sampled->sample, dense, A.type());
}

Choice<BlockMode> mode_for(const Matrix& A, const BlockVerdict& verdict, double nanoseconds,
                           const Blocking& blocking, const Blocks* built) {
  if (const auto when = forced<When>(Setting::pack))
    return {when == When::always ? verdict.blocked.blocks : BlockMode::csr, "forced"};
  if (verdict.gain < BlockVerdict::least_gain) return {BlockMode::csr, verdict.reason};

  // The two kinds are too alike to build one in place of the other.
  if (built != nullptr) return {built->mode(), "the blocks have been built"};

  const double cost = profile(active_isa()).block_entry * static_cast<double>(A.entries());
  blocking.regret += verdict.gain * nanoseconds;
  if (blocking.regret < cost || !should_keep(Keep::yes))
    return {BlockMode::csr, "until reuse pays for the blocks"};
  return {verdict.blocked.blocks, verdict.reason};
}

}  // namespace

BlockChoice choose_blocks(const Matrix& given, const Matrix& A, bool reads_values, Shape dense,
                          double nanoseconds) {
  const auto blocking = blocking_of(given, A.type(), reads_values);
  const BlockVerdict verdict = verdict_on(A, dense, nanoseconds, *blocking);

  auto blocks = blocking->blocks.get();
  const auto mode =
      unless_forced(Setting::blocks, mode_for(A, verdict, nanoseconds, *blocking, blocks.get()));

  if (mode == BlockMode::csr) {
    blocks = nullptr;
  } else if (!blocks || blocks->mode() != mode) {
    blocking->blocks.drop();
    blocks = nullptr;
    blocks = share<Blocks>(A, mode);
    if (should_keep(Keep::yes)) blocking->blocks.keep(blocks);

    // If they were too large to keep, or are dropped later, they have to be paid for anew.
    blocking->regret = 0;
  }

  const BlockMethod& method = blocks ? verdict.blocked : verdict.as_stored;
  return {std::move(blocks), mode,
          unless_forced<Order>(Setting::order, {method.order, verdict.reason}),
          unless_forced<Index>(Setting::slice, {method.slice, verdict.reason})};
}

}  // namespace tessera

#include "ops/multiply/spmm/blocking.hpp"

#include "plan/model/profile.hpp"
#include "plan/model/reuse.hpp"
#include "plan/thresholds/products.hpp"

namespace tessera {

namespace {

struct Sampled {
  BlockSample sample;

  size_t bytes() const { return sizeof *this; }
};

BlockVerdict verdict_on(const Matrix& A, Shape dense, double nanoseconds,
                        const Derived<Sampled>& form) {
  auto sampled = form.get();
  if (!sampled) {
    if (!is_forced(Setting::pack, When::always) &&
        !is_due(form, nanoseconds, threshold::spmm::cost_of_sampling))
      return {.as_stored = {}, .blocked = {}, .reason = "it suits any matrix"};

    sampled = share<Sampled>(Sampled{sample_blocks(A, A.type())});
    form.keep(sampled);
  }
  return choose_block_method(sampled->sample, dense, A.type());
}

Choice<BlockMode> mode_for(const Matrix& A, const BlockVerdict& verdict, double nanoseconds,
                           const FormKey& form, const Blocks* built) {
  if (const auto when = forced<When>(Setting::pack))
    return {when == When::always ? verdict.blocked.blocks : BlockMode::csr, "forced"};
  if (verdict.gain < BlockVerdict::least_gain) return {BlockMode::csr, verdict.reason};

  // The two kinds are too alike to build one in place of the other.
  if (built != nullptr) return {built->mode(), "the blocks have been built"};

  // They take at least a byte and a share of an index for each entry.
  const double cost = profile().block_entry * static_cast<double>(A.entries());
  if (!is_due(form, verdict.gain * nanoseconds, cost, 2 * A.entries()))
    return {BlockMode::csr, "until reuse pays for the blocks"};
  return {verdict.blocked.blocks, verdict.reason};
}

}  // namespace

BlockChoice choose_blocks(const Matrix& given, const CsrMatrix& rows, bool reads_values,
                          Shape dense, double nanoseconds) {
  const Matrix& A = rows.matrix();
  const uint32_t reading = 2 * static_cast<uint32_t>(A.type()->code) + reads_values;
  const BlockVerdict verdict =
      verdict_on(A, dense, nanoseconds, given.form<Sampled>(FormKind::block_sample, reading));

  const Derived<Blocks> form = given.form<Blocks>(FormKind::blocks, reading);
  auto blocks = form.get();
  const auto mode =
      unless_forced(Setting::blocks, mode_for(A, verdict, nanoseconds, form, blocks.get()));

  if (mode == BlockMode::csr) {
    blocks = nullptr;
  } else if (!blocks || blocks->mode() != mode) {
    blocks = nullptr;
    form.drop();
    blocks = share<Blocks>(rows, mode);
    form.keep(blocks);
  }

  const BlockMethod& method = blocks ? verdict.blocked : verdict.as_stored;
  return {std::move(blocks), mode,
          unless_forced<Order>(Setting::order, {method.order, verdict.reason}),
          unless_forced<Index>(Setting::slice, {method.slice, verdict.reason})};
}

}  // namespace tessera

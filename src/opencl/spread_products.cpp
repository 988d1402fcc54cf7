#include "opencl/spread_products.hpp"

#include "opencl/elementwise.hpp"
#include "opencl/stacking.hpp"

namespace tessera::opencl {
namespace {

// A term that is listed and sorted costs as much as this many that are pulled.
constexpr uint64_t cost_of_pushed_term = 32;

// x B for a row x.
class VectorProduct {
 public:
  VectorProduct(const device::Job& job, Block x, const Factor& B, const Mask* mask)
      : job_(job), x_(std::move(x)), B_(B), mask_(mask) {}

  Block run() {
    const auto forced = host.forced(Setting::direction);
    if (forced)
      return static_cast<int>(*forced) == static_cast<int>(Direction::push) ? push() : pull();

    const uint64_t places = uint64_t{x_.pattern->ncols} + job_.shape.ncols;
    if (!device::is_in_proportion(places, B_.stored.positions())) return push();
    if (x_.pattern->entries() * cost_of_pushed_term > x_.pattern->ncols) return pull();

    uint64_t terms = 0;
    for (const Expansion& part : expansions()) terms += part.terms();
    return terms * cost_of_pushed_term > B_.stored.positions() + places ? pull() : push();
  }

 private:
  const std::vector<Expansion>& expansions() {
    if (!expansions_.empty()) return expansions_;

    const Spread rows = B_.rows().compressed().widened();
    const Block x = compressed(x_);
    for (size_t k = 0; k < rows.size(); ++k)
      expansions_.emplace_back(moved(x, *devices[k]), rows[k]);
    return expansions_;
  }

  // Each device pushes from its own rows. Only the first has the mask, so that a small step need
  // not copy it.
  Block push() {
    const Semiring semiring{Function(*job_.monoid), Function(*job_.binary)};
    std::vector<Block> parts(expansions().size());
    on_devices(parts.size(), [&](size_t k) {
      parts[k] = expansions_[k].multiply(semiring, k == 0 ? mask_ : nullptr, 0);
    });

    Block sum = parts[0];
    for (size_t k = 1; k < parts.size(); ++k) {
      const Block part = moved(parts[k], *devices[0]);
      sum = united(&semiring.add, sum, mask_ ? mask_->allowed_part(part) : part, semiring.add.z, 0);
    }

    host.count(Counter::device_pushes, 1);
    host.explain("device: it pushes");
    return sum;
  }

  // Each device pulls a slice of the result, from a copy of x.
  Block pull() const {
    const Semiring semiring{Function(*job_.monoid), Function(*job_.mirrored)};
    const Spread columns = B_.columns().compressed();
    if (!device::is_in_proportion(x_.pattern->ncols, x_.pattern->positions + columns.positions()))
      refuse("a vector has far more places than its product has terms");

    const Block x = transposed(dense(x_));
    std::vector<Block> parts;
    std::vector<Buffer> allowed(columns.size());
    for (size_t k = 0; k < columns.size(); ++k) {
      parts.push_back(moved(x, *devices[k]));
      if (mask_ == nullptr) continue;

      const uint32_t n = columns[k].pattern->nrows;
      const Buffer flags = mask_->allows(n, {none, none, n}, none, columns.first_row(k));
      const Block slice{dense_pattern(*devices[0], 1, n, flags), {none, {}, true}};
      allowed[k] = moved(slice, *devices[k]).pattern->flags;
    }

    on_devices(parts.size(), [&](size_t k) {
      parts[k] =
          multiply_by_dense(semiring, columns[k], parts[k], allowed[k], columns.first_row(k));
    });
    for (Block& part : parts) part = moved(part, *devices[0]);

    host.count(Counter::device_pulls, 1);
    host.explain("device: it pulls");
    return transposed(stacked(parts));
  }

  const device::Job& job_;
  Block x_;
  const Factor& B_;
  const Mask* mask_;
  std::vector<Expansion> expansions_;
};

}  // namespace

std::vector<Computed> multiply(const device::Job& job, const Spread& A, const Factor& B,
                               const std::vector<Mask>& masks) {
  if (A.nrows() == 1)
    return {{VectorProduct(job, A[0], B, masks.empty() ? nullptr : masks.data()).run(), true}};

  const bool samples = !masks.empty() && !job.is_complemented;
  const Spread left = A.compressed();
  const Spread right = samples ? B.columns().compressed() : B.rows();
  std::vector<Block> copies(A.size());
  for (size_t k = 0; k < A.size(); ++k) copies[k] = right.whole_on(k);

  const Semiring semiring{Function(*job.monoid), Function(*job.binary)};
  std::vector<Computed> results(A.size());
  on_devices(A.size(), [&](size_t k) {
    const Mask* mask = masks.empty() ? nullptr : &masks[k];
    const uint32_t first_row = A.first_row(k);

    if (samples) {
      const PatternPtr places = compressed({masks[k].places(), {none, {}, true}}).pattern;
      results[k] = {multiply_at(semiring, places, left[k], copies[k], first_row), true};
    } else if (copies[k].pattern->is_dense()) {
      results[k] = {multiply_by_dense(semiring, left[k], copies[k], none, first_row)};
    } else {
      results[k] = {Expansion(left[k], copies[k]).multiply(semiring, mask, first_row), true};
    }
  });
  return results;
}

}  // namespace tessera::opencl

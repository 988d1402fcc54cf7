#include "opencl/jobs.hpp"

#include <algorithm>

#include "opencl/elementwise.hpp"
#include "opencl/reduce.hpp"
#include "opencl/spread_products.hpp"
#include "opencl/stacking.hpp"

namespace tessera::opencl {
namespace {

using device::Job;
using Kind = Job::Kind;

Factor factor_of(const Job::Operand& operand) {
  return {Spread(*operand.matrix).recut(), operand.is_transposed};
}

std::optional<Spread> rows_of(const std::optional<Job::Operand>& operand) {
  return operand ? std::optional(factor_of(*operand).rows()) : std::nullopt;
}

// Whether the job's own reference is the only way to the arrays of its old value.
bool may_overwrite(const Job& job) {
  if (!job.may_overwrite) return false;

  const device::Resident& old = *job.old->matrix;
  const PatternPtr& pattern = static_cast<const PatternForm&>(*old.pattern).blocks[0];
  const Values& values = static_cast<const ValuesForm&>(*old.values).blocks[0];
  return is_unshared(old.pattern) && is_unshared(old.values) && is_unshared(pattern) &&
         (!pattern->flags || is_unshared(pattern->flags)) &&
         (values.is_iso || is_unshared(values.data));
}

// A job with its operands in matching blocks.
class Run {
 public:
  explicit Run(const Job& job)
      : job_(job), overwrites_(may_overwrite(job)), blocks_(block_count(job.shape.nrows)) {
    const std::optional<Spread> mask = rows_of(job.mask);
    for (size_t k = 0; mask && k < blocks_; ++k)
      masks_.push_back({(*mask)[k], job.is_structural, job.is_complemented});
  }

  Spread result() {
    const std::optional<Spread> old = rows_of(job_.old);
    const std::vector<Computed> computed = compute();

    return Spread(blocks_, [&](size_t k) {
      const WriteBack how{.type = *job_.type,
                          .accum = job_.accum ? std::optional(Function(*job_.accum)) : std::nullopt,
                          .mask = job_.mask ? std::optional(masks_[k]) : std::nullopt,
                          .replaces = job_.replaces,
                          .old = old ? std::optional((*old)[k]) : std::nullopt,
                          .may_overwrite = overwrites_,
                          .first_row = first_row(k)};
      return write_back(how, computed[k]);
    });
  }

 private:
  uint32_t first_row(size_t block) const { return first_row_of(block, blocks_, job_.shape.nrows); }

  std::vector<Computed> compute() const {
    if (job_.kind == Kind::multiply)
      return multiply(job_, *rows_of(job_.A), factor_of(*job_.B), masks_);
    if (job_.kind == Kind::reduce) return reduce();

    const std::optional<Spread> A = rows_of(job_.A);
    const std::optional<Spread> B = rows_of(job_.B);
    std::vector<Computed> computed(blocks_);
    on_devices(blocks_, [&](size_t k) {
      computed[k] = A ? Computed{map((*A)[k], B ? (*B)[k] : Block{}, first_row(k))} : fill(k);
    });
    return computed;
  }

  Values scalar_on(Device& device) const {
    return iso_values(device, *job_.scalar_type, job_.scalar);
  }

  Block map(const Block& A, const Block& B, uint32_t first) const {
    switch (job_.kind) {
      case Kind::add: {
        const Function f(*job_.binary);
        return united(&f, A, B, f.z, first);
      }
      case Kind::intersect: return intersected(Function(*job_.binary), A, B, first);
      case Kind::apply: return applied(Function(*job_.unary), A, {}, first);
      case Kind::apply_indexed:
        return applied(Function(*job_.indexed), A, scalar_on(A.device()), first);
      case Kind::select: return selected(Function(*job_.indexed), A, scalar_on(A.device()), first);
      default: return A;
    }
  }

  Computed fill(size_t k) const {
    Device& device = *devices[k];
    const uint32_t nrows = first_row(k + 1) - first_row(k);
    const uint32_t ncols = narrow(job_.shape.ncols);
    if (job_.scalar == nullptr) return {empty_block(device, nrows, ncols, *job_.type), true};

    if (job_.mask && !job_.is_complemented) return {{masks_[k].places(), scalar_on(device)}, true};
    return {{dense_pattern(device, nrows, ncols), scalar_on(device)}};
  }

  std::vector<Computed> reduce() const {
    const Factor A = factor_of(*job_.A);
    const Spread lines = job_.gives_row ? A.columns() : A.rows();

    const Spread sums(lines.size(),
                      [&](size_t k) { return row_sums(Function(*job_.monoid), lines[k]); });
    const Spread T = job_.gives_row ? sums.transposed() : sums;

    std::vector<Computed> computed(T.size());
    for (size_t k = 0; k < T.size(); ++k) computed[k] = {T[k]};
    return computed;
  }

  const Job& job_;
  bool overwrites_;
  size_t blocks_;
  std::vector<Mask> masks_;
};

}  // namespace

void check_job(const Job& job, const std::vector<const Type*>& types) {
  const bool has_fp64 = devices[0]->facts.has_fp64 && host.forced(Setting::device_fp64) != 0.0;
  const auto check_type = [&](const Type& type) {
    if (!has_fp64 && (type.code == TypeCode::fp64 || type.code == TypeCode::fc64))
      refuse("the device has no FP64");
  };
  const auto check_operator = [&](const auto& op) {
    if (!op) return;
    const Function f(*op);
    for (const Type& type : {f.x, f.y, f.z}) check_type(type);
  };

  for (const Type* type : types) check_type(*type);
  if (job.scalar != nullptr) check_type(*job.scalar_type);
  for (const auto& op : {job.binary, job.monoid, job.accum}) check_operator(op);
  check_operator(job.unary);
  check_operator(job.indexed);
}

Spread run_job(const Job& job) {
  return Run(job).result();
}

bool run_sum(const Job& job, void* total) {
  const Function add(*job.monoid);
  const Spread A(*job.A->matrix);

  std::vector<Block> parts(A.size());
  on_devices(A.size(), [&](size_t k) { parts[k] = total_of(add, A[k]); });
  for (Block& part : parts) part = moved(part, *devices[0]);
  const Block sum = parts.size() == 1 ? parts[0] : total_of(add, stacked(parts));

  uint8_t exists = 0;
  sum.device().read(&exists, sum.pattern->flags, 0, 1);
  if (exists != 0) sum.device().read(total, sum.values.data, 0, add.z.size);
  return exists != 0;
}

}  // namespace tessera::opencl

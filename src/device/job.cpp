#include "device/job.hpp"

#include <stdexcept>

namespace tessera::device {
namespace {

using Kind = Job::Kind;

[[noreturn]] void refuse(const char* what) {
  throw std::runtime_error(std::string("there is no kernel for ") + what);
}

Job indexed_job(Kind kind, const BoundIndexOp& bound) {
  return {.kind = kind,
          .indexed = bound.op,
          .scalar = bound.scalar.data(),
          .scalar_type = bound.scalar.type()};
}

Job job_for(const Computation& computation) {
  const Overloaded describe{
      [](const Multiply& product) {
        return Job{Kind::multiply, product.semiring.multiply, product.semiring.add,
                   transposed(product.semiring).multiply};
      },
      [](const Combine& combine) {
        if (combine.stand_ins) refuse("eWiseUnion");
        return Job{combine.coverage == Coverage::either ? Kind::add : Kind::intersect, combine.op};
      },
      [](const Apply& apply) { return Job{.kind = Kind::apply, .unary = apply.op}; },
      [](const ApplyIndexed& apply) { return indexed_job(Kind::apply_indexed, apply.function); },
      [](const Select& select) { return indexed_job(Kind::select, select.test); },
      [](const Copy& /*copy*/) { return Job{Kind::copy}; },
      [](const Fill& fill) {
        if (!fill.value) return Job{Kind::fill};
        return Job{
            .kind = Kind::fill, .scalar = fill.value->data(), .scalar_type = fill.value->type()};
      },
      [](const Reduce& reduce) {
        return Job{.kind = Kind::reduce, .monoid = reduce.add, .gives_row = reduce.gives_row};
      },
      [](const auto& /*other*/) -> Job { refuse("it"); }};
  return std::visit(describe, computation);
}

}  // namespace

Job job_for(const Operation& operation) {
  const WriteBack& how = operation.write_back;
  if (how.region || how.scope) refuse("an assign to a part of its output");

  Job job = job_for(operation.computation);
  if (how.shape.places() == 0) refuse("an output without places");
  if (std::max(how.shape.nrows, how.shape.ncols) >= index_limit)
    throw std::runtime_error("the output needs more than 31 bits for its indices");

  job.type = how.type;
  job.shape = how.shape;
  job.accum = how.accum;
  job.is_structural = how.mask.structural;
  job.is_complemented = how.mask.complement;
  job.replaces = how.replace;
  return job;
}

}  // namespace tessera::device

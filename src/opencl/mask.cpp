#include "opencl/mask.hpp"

namespace tessera::opencl {
namespace {

// The size of a floating-point part, whose sign does not make it true.
uint32_t signed_part(const Type& type) {
  if (type.code < TypeCode::fp32) return 0;
  return type.code == TypeCode::fp32 || type.code == TypeCode::fc32 ? 4 : 8;
}

}  // namespace

Buffer Mask::allows(uint32_t n, const std::tuple<Buffer, Buffer, uint32_t>& domain,
                    const Buffer& present, uint32_t first_column) const {
  const Values& values = block.values;
  Buffer allowed = block.device().allocate(n);
  block.device().run("allow", n, allowed, present, domain, first_column, block.pattern->lookup(),
                     is_structural ? none : values.data, values.step() * values.size(),
                     values.size(), signed_part(values.type), is_complemented ? 1 : 0);
  return allowed;
}

Block Mask::allowed_part(const Block& A) const {
  const Pattern& pattern = *A.pattern;
  if (A.pattern == block.pattern && is_structural && !is_complemented) return A;
  return filtered(A, allows(pattern.size(), pattern.domain(), pattern.flags));
}

PatternPtr Mask::places() const {
  return allowed_part({block.pattern, {none, {}, true}}).pattern;
}

}  // namespace tessera::opencl

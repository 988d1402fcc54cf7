#include "vector.hpp"

#include <numeric>

#include "hash.hpp"
#include "library.hpp"

namespace bench {
namespace {

// The factor makes a value count differently at each index.
void add_entry(Checksum& sum, uint64_t index, double value) {
  sum.exact += mix(index);
  sum.rounded += value * static_cast<double>(1 + mix(index) % 1024);
}

}  // namespace

void FreeVector::operator()(GrB_Vector v) const {
  BENCH_CALL(GrB_Vector_free, &v);
}

Vector empty_vector(GrB_Type type, GrB_Index size) {
  GrB_Vector v = nullptr;
  BENCH_CALL(GrB_Vector_new, &v, type, size);
  return Vector(v);
}

Vector full_vector(std::span<const double> values) {
  std::vector<GrB_Index> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);

  Vector v = empty_vector(BENCH_SYMBOL(GrB_FP64), values.size());
  BENCH_CALL(GrB_Vector_build_FP64, v.get(), indices.data(), values.data(), values.size(),
             BENCH_SYMBOL(GrB_PLUS_FP64));
  BENCH_CALL(GrB_Vector_wait, v.get(), GrB_MATERIALIZE);
  return v;
}

GrB_Index entries_of(const Vector& v) {
  GrB_Index count = 0;
  BENCH_CALL(GrB_Vector_nvals, &count, v.get());
  return count;
}

Checksum checksum_of(const Vector& v) {
  GrB_Index count = entries_of(v);
  if (count == 0) return {};

  std::vector<GrB_Index> indices(count);
  std::vector<double> values(count);
  BENCH_CALL(GrB_Vector_extractTuples_FP64, indices.data(), values.data(), &count, v.get());

  Checksum sum;
  for (size_t k = 0; k < count; ++k) add_entry(sum, indices[k], values[k]);
  return sum;
}

Checksum checksum_of(std::span<const double> values) {
  Checksum sum;
  for (size_t index = 0; index < values.size(); ++index) {
    if (values[index] != 0) add_entry(sum, index, values[index]);
  }
  return sum;
}

}  // namespace bench

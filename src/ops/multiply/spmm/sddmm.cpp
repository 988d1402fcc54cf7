#include "ops/multiply/spmm/sddmm.hpp"

#include "kernels/block/binary.hpp"
#include "kernels/block/unary.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/spmm/row_tasks.hpp"
#include "plan/spmm/block_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"

namespace tessera {
namespace {

// The places (i,j) of a sampled product, and the rows of X and Y that meet there.
class Samples {
 public:
  explicit Samples(const Product& product)
      : type_(product.semiring.add.z),
        X_(product.A, type_),
        Y_(product.B.flipped(), type_),
        kernels_(kernels<uint32_t>().spmm(registered(product.semiring).fused->type)) {
    const Matrix everywhere = filled(product.mask->shape(), Value::of(true));
    const PatternPtr allowed = compressed(allowed_by_mask(everywhere, product).pattern, Keep::yes);
    places = with_partners(structure_of(allowed), &X_, Y_);
  }

  // Must come before dots(), with the places as they finally are.
  const FilledRows& settle() {
    const FilledRows& rows = rows_.emplace(places);
    factors_ = {X_.data(), Y_.data(), X_.shape().ncols,
                should_fetch_ahead(rows.csr().pattern(), Y_.row_bytes())};

    if (const IndexArray& names = rows.names(); names.size() > 0) {
      used_rows_ = Bytes(names.size(), X_.row_bytes());
      names.visit([&](const auto* listed) {
        gather(used_rows_.data(), X_.data(), X_.row_bytes(), listed, names.size());
      });
      factors_.X = used_rows_.data();
    }
    return rows;
  }

  // Of some of the settled rows.
  void dots(uint32_t first, uint32_t end, void* to) const {
    const SparseRows M = rows_->csr().for_spmm();
    kernels_.dots(M, first, M.offsets[first], M.offsets[end], factors_, to);
  }

  bool reads(const DenseRows& Z) const { return Z.data() == Y_.data(); }
  size_t row_bytes() const { return X_.row_bytes(); }
  const SpmmKernels& kernel_table() const { return kernels_; }

  Matrix places;

 private:
  const Type* type_;
  DenseRows X_;
  DenseRows Y_;
  SpmmKernels kernels_;
  std::optional<FilledRows> rows_;
  Bytes used_rows_;
  DenseFactors factors_{};
};

void apply(const ValueMap& value_map, void* values, size_t n, const Type* type) {
  const auto* bound = std::get_if<ValueMap::WithScalar>(&value_map.function);
  Block scalars(type);
  if (bound != nullptr)
    fill(scalars.data(), bound->second.data(), type->size, std::min(n, block_size));

  for (size_t done = 0; done < n; done += block_size) {
    void* block = item_at(values, done, type->size);
    const size_t size = std::min(block_size, n - done);
    if (bound != nullptr) {
      map(bound->op, block, block, scalars.data(), size);
    } else {
      map(std::get<UnaryOp>(value_map.function), block, block, size);
    }
  }
}

}  // namespace

Matrix sddmm(const Product& product) {
  explain_choice(setting_name(Setting::form), "sddmm",
                 "both operands are dense, so their rows are multiplied");
  count(Counter::sampled_products);

  Samples samples(product);
  const auto values = share<Values>(product.semiring.add.z, samples.places.entries());

  if (samples.places.entries() > 0) {
    const Pattern& rows = samples.settle().csr().pattern();
    RowTasks(rows, samples.row_bytes()).run([&](RowTask task) {
      samples.dots(task.first, task.end, values->at(rows.offsets[task.first]));
    });
  }
  return {samples.places.pattern, values};
}

Matrix fusedmm(const Product& sampled, const List<ValueMap>& maps, const Product& reader) {
  explain("product, fused with the masked product of dense matrices that is its first operand");
  const Type* type = reader.semiring.add.z;
  const Index width = reader.B.ncols();
  const DenseRows Z(reader.B, type);

  Samples samples(sampled);
  samples.places = with_partners(samples.places, nullptr, Z);
  if (samples.places.entries() == 0) return empty_matrix(type, sampled.A.nrows(), width);

  const FilledRows& rows = samples.settle();
  const Pattern& pattern = rows.csr().pattern();
  const auto C = share<Values>(type, Shape{pattern.nrows, width}.places());
  DenseSlice dense{Z.data(), width, C->at(0), width, width};
  dense.streams = should_stream(dense, pattern.nrows, type);

  // The dots have fetched the rows of Y.
  dense.fetches_ahead = !samples.reads(Z) && should_fetch_ahead(pattern, Z.row_bytes());

  const RowTasks tasks(pattern, samples.row_bytes() + Z.row_bytes());
  List<Bytes> rooms(tasks.threads());

  tasks.run([&](RowTask task) {
    auto [first, last, number, thread] = task;
    SparseRows S = rows.csr().for_spmm();
    S.value_step = 1;

    for (uint32_t end = first; first < last; first = end) {
      while (end < last && S.offsets[end] - S.offsets[first] < threshold::spmm::entries_at_once)
        ++end;
      const size_t n = S.offsets[end] - S.offsets[first];

      Bytes& values = rooms[thread];
      values.make_room(std::max(n, 2 * threshold::spmm::entries_at_once) * type->size);
      samples.dots(first, end, values.data());
      for (const ValueMap& value_map : maps) apply(value_map, values.data(), n, type);

      S.values = values.data();
      S.first_valued = S.offsets[first];
      samples.kernel_table().rows[static_cast<size_t>(Order::c)](S, first, end, dense);
    }
  });

  Matrix T = allowed_by_mask(rows.product(C, width), reader);
  count(Counter::fused_samples);
  count(Counter::products);
  return T;
}

}  // namespace tessera

#include "device/transfer.hpp"

#include <stdexcept>

#include "device/module.hpp"
#include "ops/index/concat.hpp"
#include "runtime/error.hpp"
#include "runtime/explain.hpp"

namespace tessera::device {
namespace {

FormPtr copy_on_device(const Forms& forms) {
  return Derived<DeviceForm>{{forms, FormKind::on_device}}.get();
}

// Whatever the setting `keep` says: each use would otherwise be an upload.
void keep_on_device(const Forms& forms, const FormPtr& copy) {
  FormCache::keep({forms, FormKind::on_device}, {copy, copy->bytes()});
}

FormPtr upload_pattern(const PatternPtr& given) {
  ArraysIn arrays{given->shape()};
  if (given->is_dense()) {
    if (!given->is_full()) arrays.flags = given->flags.data();
    return backend().upload_pattern(arrays);
  }

  if (!is_in_proportion(given->nrows, given->entries()))
    throw std::runtime_error("a matrix has far more rows than entries");

  const PatternPtr pattern = native(in_layout(structure_of(given), Layout::sparse).pattern);
  arrays.offsets = pattern->offsets.as<uint32_t>();
  arrays.columns = pattern->columns.as<uint32_t>();
  return backend().upload_pattern(arrays);
}

void note_upload(const char* part, const Matrix& A) {
  count(Counter::device_uploads);
  explain("device: uploaded the %s of a %zux%zu matrix with %zu entries", part,
          size_t{A.shape().nrows}, size_t{A.shape().ncols}, size_t{A.entries()});
}

// The host's loops count on a valid value at every place of a bitmap.
void clear_absent(Values& values, const Buffer<uint8_t>& flags) {
  with_item_size(values.type->size, [&](auto size) {
    for (Index place = 0; place < flags.size(); ++place) {
      if (flags[place] == 0) std::memset(item_at(values.data.data(), place, size), 0, size);
    }
  });
}

Matrix download_block(const Resident& A, size_t block, const BlockFacts& facts) {
  const auto [nrows, ncols] = facts.shape;
  if (facts.positions == 0) return empty_matrix(A.type, nrows, ncols);

  const auto values = share<Values>(A.type, facts.is_iso ? 1 : facts.positions);
  values->iso = facts.is_iso;
  ArraysOut arrays{.values = values->data.data()};

  if (facts.is_compressed) {
    IndexArray offsets(nrows + 1, facts.positions);
    IndexArray columns(facts.positions, ncols);
    arrays.offsets = offsets.as<uint32_t>();
    arrays.columns = columns.as<uint32_t>();
    backend().download(A, block, arrays);
    return {pattern_from_offsets(nrows, ncols, std::move(offsets), std::move(columns)), values};
  }

  Buffer<uint8_t> flags(facts.has_flags ? facts.positions : 0);
  arrays.flags = flags.data();
  backend().download(A, block, arrays);
  if (!facts.has_flags) return {full_pattern(facts.shape), values};

  if (!facts.is_iso) clear_absent(*values, flags);
  const Index entries = count_flags(flags);
  return {bitmap_pattern(facts.shape, std::move(flags), entries), values};
}

template <class Work>
auto or_panic(const Work& work) {
  try {
    return work();
  } catch (const std::runtime_error& error) {
    fail(GrB_PANIC, "a result cannot be read from its device: %s", error.what());
  }
}

}  // namespace

Resident uploaded(const Matrix& A, bool with_values) {
  const Shape shape = A.shape();
  if (shape.places() == 0) throw std::runtime_error("an input has no places");
  if (A.is_borrowed()) throw std::runtime_error("an input is in the program's own arrays");

  const bool is_uniform = A.is_iso() && A.pattern->is_full();
  if (std::max({shape.nrows, shape.ncols, is_uniform ? 0 : A.pattern->positions()}) >= index_limit)
    throw std::runtime_error("a matrix needs more than 31 bits for its indices");

  Resident resident{copy_on_device(A.pattern->forms), copy_on_device(A.values->forms), A.type(),
                    A.shape()};
  if (!resident.pattern) {
    resident.pattern = upload_pattern(A.pattern);
    keep_on_device(A.pattern->forms, resident.pattern);
    if (!A.pattern->is_full()) note_upload("pattern", A);
  }
  if (!with_values) return resident;

  // Values may be shared with a pattern of another shape.
  if (!resident.values || !backend().fit(*resident.pattern, *resident.values)) {
    const ArraysIn arrays{.values = A.values->data.data(), .is_iso = A.is_iso()};
    resident.values = backend().upload_values(arrays, A.type(), *resident.pattern);
    keep_on_device(A.values->forms, resident.values);
    if (!A.is_iso()) note_upload("values", A);
  }
  return resident;
}

Matrix downloaded(const Offloaded& result) {
  const auto& [A, layouts] = result;
  List<Matrix> blocks;
  or_panic([&] {
    for (const BlockFacts& facts : backend().blocks(result.resident))
      blocks.push_back(download_block(result.resident, blocks.size(), facts));
  });
  count(Counter::device_downloads);
  explain("device: downloaded a %zux%zu matrix", size_t{A.shape.nrows}, size_t{A.shape.ncols});

  Matrix whole = conform(blocks.size() == 1 ? blocks[0] : concat(blocks, 1), layouts);
  if (whole.pattern == blocks[0].pattern && whole.values == blocks[0].values &&
      whole.entries() > 0) {
    keep_on_device(whole.pattern->forms, A.pattern);
    keep_on_device(whole.values->forms, A.values);
  }
  return whole;
}

std::optional<Index> entries_of(const Offloaded& A) {
  try {
    return backend().entries(A.resident);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

void wait_for_devices() {
  or_panic([] { backend().wait(); });
}

}  // namespace tessera::device

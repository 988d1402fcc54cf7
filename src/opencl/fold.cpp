#include "opencl/fold.hpp"

#include <bit>

namespace tessera::opencl {
namespace {

// A task of medium length is shared by 8 lanes, and a longer one by a whole group.
constexpr uint32_t medium_lane_bits = 3;

uint32_t most_medium(const Device& device) {
  return 64 * device.geometry.most_short;
}

Bins bins_of_lengths(Device& device, const Buffer& lengths, uint32_t tasks) {
  Bins bins{device.indices(tasks), device.indices(tasks)};
  const Buffer counts = device.filled(2 * sizeof(uint32_t), 0);
  device.run("fill_bins", tasks, bins.medium, bins.longest, counts, lengths,
             device.geometry.most_short, most_medium(device));

  uint32_t sizes[2];
  device.read(sizes, counts, 0, sizeof sizes);
  const Buffer medium = device.part_of(bins.medium, 0, sizes[0] * sizeof(uint32_t));
  const Buffer longest = device.part_of(bins.longest, 0, sizes[1] * sizeof(uint32_t));
  return {medium, longest, sizes[0], sizes[1]};
}

}  // namespace

Values Fold::run(Device& device, const Semiring& semiring) const {
  const Values sums = new_values(device, semiring.add.z, tasks);
  const std::string text = text_of(semiring.multiply, &semiring.add) + "#define TERMS " +
                           std::to_string(static_cast<int>(terms)) + "\n#define IS_SHARED ";

  const auto launch = [&](uint64_t count, const Buffer& bin, uint32_t lane_bits) {
    if (count == 0) return;
    cl_kernel kernel = device.kernel(Source::fold, text + (bin ? "1\n" : "0\n"), "gb_fold");
    device.run(kernel, count << lane_bits, bin, lane_bits, device.geometry.most_short, sums.data,
               found, allowed, domain, offsets, a_columns, flags, b_offsets, b_columns, in_a, in_b,
               a.data, a.step(), b.data, b.step(), first_row);
  };

  const uint64_t each = terms == Terms::rows ? std::get<2>(domain) : 1;
  launch(tasks, none, 0);
  launch(bins.medium_count * each, bins.medium, medium_lane_bits);
  launch(bins.longest_count * each, bins.longest, std::countr_zero(device.geometry.group));

  host.count(Counter::device_shared_sums, (bins.medium_count + bins.longest_count) * each);
  return sums;
}

Bins bins_of_runs(Device& device, const Buffer& offsets, uint32_t runs, uint32_t items) {
  if (items <= device.geometry.most_short) return {};

  const Buffer lengths = device.indices(runs);
  device.run("lengths_of", runs, lengths, none, offsets, none, none);
  return bins_of_lengths(device, lengths, runs);
}

const Bins& bins_of_rows(const Pattern& pattern) {
  if (!pattern.bins)
    pattern.bins = bins_of_runs(pattern.device, pattern.offsets, pattern.nrows, pattern.size());
  return *pattern.bins;
}

Bins bins_of_dots(const Pattern& places, const Pattern& rows, const Pattern& columns) {
  const auto has_long_rows = [](const Pattern& pattern) {
    return bins_of_rows(pattern).medium_count + bins_of_rows(pattern).longest_count > 0;
  };
  if (!has_long_rows(rows) || !has_long_rows(columns)) return {};

  Device& device = places.device;
  const uint32_t n = places.size();
  const Buffer own_rows = places.nrows > 1 ? places.rows() : device.filled(n * sizeof(uint32_t), 0);
  const Buffer lengths = device.indices(n);
  device.run("lengths_of", n, lengths, own_rows, rows.offsets, places.columns, columns.offsets);
  return bins_of_lengths(device, lengths, n);
}

Bins uniform_bins(Device& device, uint32_t tasks, uint32_t length) {
  if (length <= device.geometry.most_short) return {};
  if (length <= most_medium(device)) return {sequence(device, tasks, 1), none, tasks, 0};
  return {none, sequence(device, tasks, 1), 0, tasks};
}

}  // namespace tessera::opencl

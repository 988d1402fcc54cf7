#include "opencl/arrays.hpp"

#include <bit>

namespace tessera::opencl {
namespace {

Buffer scan(Device& device, const Buffer& numbers, const Buffer& flags, uint32_t count) {
  const uint32_t tiles = count / device.geometry.tile + 1;
  const uint32_t items = tiles * device.geometry.group;

  Buffer bases;
  if (tiles > 1) {
    const Buffer totals = device.indices(tiles);
    device.run("scan", items, count, none, totals, none, numbers, flags);
    bases = running_sums(device, totals, tiles);
  }

  Buffer sums = device.indices(size_t{count} + 1);
  device.run("scan", items, count, sums, none, bases, numbers, flags);
  return sums;
}

}  // namespace

Buffer running_sums(Device& device, const Buffer& numbers, uint32_t count) {
  return scan(device, numbers, none, count);
}

Buffer sequence(Device& device, uint32_t count, uint32_t step, uint32_t limit) {
  Buffer made = device.indices(count);
  device.run("shift", count, made, 0, none, 0, 0, step, limit);
  return made;
}

Selection::Selection(Device& device, const Buffer& flags, uint32_t flag_count)
    : ranks(scan(device, none, flags, flag_count)),
      count(device.read_index(ranks, flag_count)),
      list(device.indices(size_t{count} + 1)) {
  device.run("list_flagged", flag_count, list, flags, ranks);
}

uint32_t count_flags(Device& device, const Buffer& flags, uint32_t count) {
  const uint32_t tiles = count / device.geometry.tile + 1;
  const Buffer totals = device.indices(tiles);
  device.run("scan", tiles * device.geometry.group, count, none, totals, none, none, flags);
  return device.read_index(running_sums(device, totals, tiles), tiles);
}

Buffer gathered(Device& device, const Buffer& from, const Buffer& sources, uint32_t count,
                size_t item_size) {
  if (!from) return none;

  Buffer to = device.allocate(count * item_size);
  device.run("move", count, to, none, from, sources, narrow(item_size), narrow(item_size), none);
  return to;
}

Sorted sorted(Device& device, Sorted items, uint32_t count, uint32_t bound) {
  const auto [group, tile, digit_bits, most_short] = device.geometry;
  const uint32_t tiles = (count + tile - 1) / tile;
  const uint32_t bits = std::bit_width((bound - 1) | 1);

  for (uint32_t shift = 0; shift < bits; shift += digit_bits) {
    Buffer bases;
    if (tiles > 1) {
      const Buffer counts = device.indices(tiles << digit_bits);
      device.run("sort_pass", tiles * group, count, shift, counts, none, none, none, items.keys,
                 none);
      bases = running_sums(device, counts, tiles << digit_bits);
    }

    const Sorted next{device.indices(count), device.indices(count)};
    device.run("sort_pass", tiles * group, count, shift, none, bases, next.keys, next.payloads,
               items.keys, items.payloads);
    items = next;
  }
  return items;
}

}  // namespace tessera::opencl

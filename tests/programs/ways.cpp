#include "programs/ways.hpp"

#include "programs/watchful_allocator.hpp"
#include "support/random.hpp"

namespace programs {

Way random_way(uint64_t seed, Scale scale) {
  // A dense accumulator that is forced on 2^31 columns takes gigabytes.
  const char* const accumulator = scale == Scale::huge ? "hash" : "dense";
  const std::vector<std::string> either = {"never", "always", "always"};
  const std::vector<support::Knob> knobs = {
      {"defer", either},
      {"fuse", either},
      {"patch", either},
      {"keep", either},
      {"narrow", either},
      {"symmetry", either},
      {"parallel", {"never", "never", "always"}},
      {"threads", {"2", "5", "64"}},
      {"keep_bytes", {"0", "2000"}},
      {"index_bits", {"64"}},
      {"form", {"saxpy", "dot"}},
      {"accumulator", {accumulator, "hash"}},
      {"row_accumulator", {"dense", "hash", "probe", "merge"}},
      {"arithmetic", {"general"}},
      {"output", {"aligned", "listed"}},
      {"iteration", {"scan", "coiterate", "hybrid", "merge", "longer"}},
      {"marker_bits", {"1", "8", "64"}},
      {"tiles", {"1", "7"}},
      {"direction", {"push", "pull"}},
      {"push", {accumulator, "hash", "sort"}},
      {"format", {"sellpack", "sell_sigma", "sell_r", "lav_1seg", "lav"}},
      {"segment", {"3", "20"}},
      {"blocks", {"ddb_mm", "ddb_hyb"}},
      {"order", {"a", "c"}},
      {"slice", {"3"}},
      {"method",
       {"filled", "diagonal", "outer", "gather", "gemv", "batch", "spmm", "sddmm", "masked",
        "gustavson"}},
      {"renumber", {"never", "always", "always"}},
      {"offset_bits", {"64"}},
      {"slab_entries", {scale == Scale::graph ? "3000" : "12"}},
      {"intersect", {"never", "always"}},
      {"bit_rows", {"always"}},
      {"strips", {"always"}}};

  support::Random random(seed);
  Way way = {random.chance(0.2) ? GrB_BLOCKING : GrB_NONBLOCKING, {}};
  for (const auto& [name, values] : knobs) {
    const double share = values == either ? 0.75 : 0.3;
    if (random.chance(share)) way.settings.emplace_back(name, values[random.below(values.size())]);
  }
  return way;
}

std::string describe(const Way& way) {
  return (way.mode == GrB_BLOCKING ? "blocking " : "non-blocking ") +
         support::describe(way.settings);
}

void start(const Way& way) {
  GrB_finalize();
  support::must(init_with_watchful_allocator(way.mode));
  support::force(way.settings);
}

std::string fault_at_finalize(const Program& program) {
  support::must(GrB_finalize());
  const std::string fault = memory_fault();
  return fault.empty() ? fault : fault + to_string(program);
}

}  // namespace programs

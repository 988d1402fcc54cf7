#pragma once

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "edges.hpp"

namespace bench {

// Every library must give the same, the second part to within round-off.
struct Checksum {
  uint64_t exact = 0;
  double rounded = 0;
  double tolerance = 1e-11;  // relative
};

// One computation on operands that are built beforehand. Only `run` is timed.
class Case {
 public:
  virtual ~Case() = default;

  // Computes a new result, leaving none of the work pending.
  virtual void run() = 0;

  virtual void free_result() = 0;

  // Of the latest result.
  virtual Checksum checksum() const = 0;

  // Of one run, where that is a measure of the work.
  virtual double flops() const { return 0; }

  // To a request that only this case knows.
  virtual std::optional<std::string> answer(const std::string& /*command*/,
                                            std::istream& /*words*/) {
    return std::nullopt;
  }
};

// In seconds, of at least so many runs that take so long together.
double best_time(Case& measured, int least_runs, double least_seconds);

// Each group has one of these. It gives null for a name that is not one of its cases.
std::unique_ptr<Case> make_masked_case(std::string_view name, Edges edges);
std::unique_ptr<Case> make_spmv_case(std::string_view name, const Edges& edges, int products);
std::unique_ptr<Case> make_semiring_case(const std::string& name, const Edges& edges);
std::unique_ptr<Case> make_users_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_spmm_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_product_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_graph_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_spgemm_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_rest_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_huge_case(std::string_view name, Edges edges);
std::unique_ptr<Case> make_offsets_case(std::string_view name, Edges edges);
std::unique_ptr<Case> make_latency_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_writes_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_small_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_database_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_lagraph_case(std::string_view name, const Edges& edges);
std::unique_ptr<Case> make_paths_case(const std::string& name, Edges edges);

}  // namespace bench

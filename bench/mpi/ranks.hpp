#pragma once

// What the two distributed workers share.

#include <functional>
#include <string>

#include "../worker/edges.hpp"

namespace bench {

int own_rank();
int rank_count();

double greatest_over_ranks(double number);
double sum_over_ranks(double number);

// A run of the edges for each rank.
Edges own_share(const Edges& edges);

// It has an edge, and is likely to be in the largest component.
uint64_t source_of(const Edges& edges);

// Until the last rank is done.
double seconds_of(const std::function<void()>& work);

// A short case is repeated for a second, and a long one need not reach `runs`.
bool needs_more_runs(const std::vector<double>& seconds, int runs);

// A result's entries, and the sum of its values. For a search those are the levels.
struct Outcome {
  double entries = 0;
  double sum = 0;
};

struct Figure {
  const char* name;
  double value;
};

// Prints a line of JSON on the first rank.
void report(const std::string& variant, Outcome outcome, const std::vector<Figure>& figures);

// Starts and ends MPI, and aborts all ranks if `run` throws.
int run_on_ranks(int argc, char** argv, void (*run)(const std::vector<std::string>& arguments));

}  // namespace bench

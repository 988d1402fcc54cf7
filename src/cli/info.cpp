#include <algorithm>
#include <cmath>
#include <numeric>

#include "cli/graph_command.hpp"
#include "cli/numbers.hpp"

namespace tessera::cli {
namespace {

using namespace algorithms;

// A letter is about twice as high as it is wide.
constexpr GrB_Index picture_rows = 24;
constexpr GrB_Index picture_columns = 48;
constexpr std::string_view shades = " .:+*#";

struct Fact {
  std::string name;
  std::string value;
  bool is_text = false;
};

using Facts = std::vector<Fact>;
using Lines = std::vector<std::string>;

std::string name_of(GrB_Type type) {
  char name[GxB_MAX_NAME_LEN];
  check(GrB_Type_get_String(type, name, GrB_NAME));
  return name;
}

void add_shape(Facts& facts, const Matrix& A) {
  const Matrix diagonal = ones(A, GrB_BOOL);
  check(GrB_Matrix_select_INT64(diagonal.get(), nullptr, nullptr, GrB_DIAG, diagonal.get(), 0,
                                nullptr));

  facts.push_back({"rows", spelled(row_count(A))});
  facts.push_back({"columns", spelled(column_count(A))});
  facts.push_back({"entries", spelled(entry_count(A))});
  facts.push_back({"self_loops", spelled(entry_count(diagonal))});
  facts.push_back({"symmetric_pattern", has_symmetric_pattern(A) ? "true" : "false"});
  facts.push_back({"type", name_of(type_of(A)), true});
}

void add_values(Facts& facts, const Matrix& A) {
  if (entry_count(A) == 0 || type_of(A) == GrB_BOOL || is_complex(type_of(A))) return;

  for (const auto& [name, monoid] :
       {std::pair("value_min", GrB_MIN_MONOID_FP64), {"value_max", GrB_MAX_MONOID_FP64}}) {
    double value = 0;
    check(GrB_Matrix_reduce_FP64(&value, nullptr, monoid, A.get(), nullptr));
    facts.push_back({name, spelled(value)});
  }
}

// `listed` has only the degrees that are not 0, of `count` in all. The skew is Gini's coefficient.
void add_degrees(Facts& facts, const std::string& prefix, const Vector& listed, GrB_Index count) {
  std::vector<double> degrees = entries_of<double>(listed).values;
  if (degrees.empty()) return;
  std::ranges::sort(degrees);

  const GrB_Index zeros = count - degrees.size();
  const auto at_rank = [&](GrB_Index rank) { return rank < zeros ? 0 : degrees[rank - zeros]; };
  const auto n = static_cast<double>(count);
  const double total = std::accumulate(degrees.begin(), degrees.end(), 0.0);

  double gini = 0;
  for (size_t k = 0; k < degrees.size(); ++k)
    gini += (2 * static_cast<double>(zeros + k) + 1 - n) * degrees[k];

  const auto top = static_cast<ptrdiff_t>(std::min<GrB_Index>((count + 99) / 100, degrees.size()));
  const double in_top = std::accumulate(degrees.end() - top, degrees.end(), 0.0);

  facts.push_back({prefix + "min", spelled(at_rank(0))});
  facts.push_back(
      {prefix + "median", spelled((at_rank((count - 1) / 2) + at_rank(count / 2)) / 2)});
  facts.push_back({prefix + "mean", rounded(total / n, 6)});
  facts.push_back({prefix + "max", spelled(degrees.back())});
  facts.push_back({prefix + "zeros", spelled(zeros)});
  facts.push_back({prefix + "skew", rounded(gini / (n * total), 3)});
  facts.push_back({prefix + "top_percent", rounded(in_top / total, 3)});
}

// The shades follow the logarithm of a cell's entries, and only an empty cell is blank.
Lines picture_of(const Matrix& A) {
  const GrB_Index nrows = row_count(A);
  const GrB_Index ncols = column_count(A);
  const GrB_Index height = std::min(nrows, picture_rows);
  const GrB_Index width = std::min(ncols, nrows > picture_rows ? picture_columns : picture_rows);
  const auto cell_of = [](GrB_Index index, GrB_Index size, GrB_Index cells) {
    return static_cast<size_t>(static_cast<__uint128_t>(index) * cells / size);
  };

  std::vector<double> counts(height * width);
  const Entries<double> entries = entries_of<double>(A);
  for (size_t k = 0; k < entries.size(); ++k)
    ++counts[cell_of(entries.rows[k], nrows, height) * width +
             cell_of(entries.columns[k], ncols, width)];

  const double fullest = counts.empty() ? 0 : std::ranges::max(counts);
  Lines lines(height, std::string(width, ' '));
  for (size_t cell = 0; cell < counts.size(); ++cell) {
    if (counts[cell] == 0) continue;
    const double darkness = fullest > 1 ? std::log(counts[cell]) / std::log(fullest) : 1;
    lines[cell / width][cell % width] = shades[1 + std::lround(darkness * (shades.size() - 2))];
  }
  return lines;
}

Lines plans_for(const Matrix& A) {
  Lines lines;
  const auto take = [](const char* line, void* list) {
    static_cast<Lines*>(list)->emplace_back(line);
  };
  check(tessera_plans(A.get(), take, &lines));
  return lines;
}

void print_text(Output& out, const Facts& facts, const Lines& picture, const Lines& plans) {
  constexpr size_t name_width = 24;
  for (const Fact& fact : facts)
    out << fact.name << std::string(name_width - fact.name.size(), ' ') << fact.value << "\n";

  if (!picture.empty()) {
    const std::string border(picture[0].size(), '-');
    out << "\n+" << border << "+\n";
    for (const std::string& line : picture) out << "|" << line << "|\n";
    out << "+" << border << "+\n";
  }

  out << "\n";
  for (const std::string& line : plans) out << line << "\n";
}

void print_json(Output& out, const Facts& facts, const Lines& picture, const Lines& plans) {
  const auto print_list = [&](const Lines& lines) {
    for (size_t k = 0; k < lines.size(); ++k)
      out << (k == 0 ? "\n    " : ",\n    ") << json_string(lines[k]);
  };

  out << "{\n";
  for (const Fact& fact : facts) {
    out << "  " << json_string(fact.name) << ": "
        << (fact.is_text ? json_string(fact.value) : json_number(fact.value)) << ",\n";
  }

  out << "  \"picture\": [";
  print_list(picture);
  out << "\n  ],\n  \"plans\": [";
  print_list(plans);
  out << "\n  ]\n}\n";
}

}  // namespace

void run_info(const GraphOptions& options) {
  GraphCommand run(options, "describing");
  const Matrix& A = run.graph().matrix();
  const Matrix pattern = ones(A, GrB_FP64);

  Facts facts;
  add_shape(facts, A);
  add_values(facts, A);
  add_degrees(facts, "out_degree_", row_sums(pattern), row_count(A));
  add_degrees(facts, "in_degree_", row_sums(pattern, GrB_DESC_T0), column_count(A));
  const Lines picture = picture_of(pattern);
  const Lines plans = plans_for(A);

  run.finish();
  Output out(options.output);
  (options.json ? print_json : print_text)(out, facts, picture, plans);
  out.close();
}

}  // namespace tessera::cli

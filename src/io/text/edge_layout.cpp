#include "io/text/edge_layout.hpp"

#include <bit>
#include <span>

#include "io/common/words.hpp"

namespace tessera::io {
namespace {

constexpr size_t sampled_lines = 64;

// How the digits of East Asian keyboards start, in UTF-8.
constexpr std::string_view wide_digit = "\xEF\xBC";

// What columns are called, in lower case and with only letters and digits.
using Names = std::span<const std::string_view>;

constexpr std::string_view tail_names[] = {
    "source", "src",      "from",       "tail",       "start",    "origin",
    "node1",  "vertex1",  "nodea",      "id1",        "sourceid", "srcid",
    "fromid", "fromnode", "fromnodeid", "sourcenode", "startid",  "startnode"};
constexpr std::string_view head_names[] = {
    "target", "dst",      "to",         "head",  "end",      "destination", "dest",
    "node2",  "vertex2",  "nodeb",      "id2",   "targetid", "dstid",       "toid",
    "tonode", "tonodeid", "targetnode", "endid", "endnode",  "tgt"};
constexpr std::string_view weight_names[] = {"weight", "weights"};
constexpr std::string_view amount_names[] = {"value",  "cost",     "distance", "dist",
                                             "length", "capacity", "w"};
constexpr std::string_view other_names[] = {"id",   "edgeid",    "index", "label",
                                            "type", "timestamp", "date",  "year"};

// A unit in brackets does not count.
bool is_called(std::string_view field, Names names) {
  std::array<char, 16> plain{};
  size_t size = 0;
  for (const char letter : field.substr(0, field.find_first_of("(["))) {
    if (size == plain.size()) return false;
    if (std::string_view(" _-.:").find(letter) == std::string_view::npos) plain[size++] = letter;
  }

  const auto matches = [&](std::string_view name) {
    return equal_ignoring_case({plain.data(), size}, name);
  };
  return std::ranges::any_of(names, matches);
}

std::optional<size_t> column_called(const Fields& header, Names names) {
  for (size_t k = 0; k < std::min(header.count, Fields::capacity); ++k) {
    if (is_called(header[k], names)) return k;
  }
  return std::nullopt;
}

// Which of a line's fields are filled, and which of them with numbers.
struct Form {
  uint64_t filled = 0;
  uint64_t numbers = 0;

  explicit Form(const Fields& fields) {
    for (size_t k = 0; k < std::min(fields.count, Fields::capacity); ++k) {
      filled |= uint64_t{!fields[k].empty()} << k;
      numbers |= uint64_t{parse_weight(fields[k]).has_value()} << k;
    }
  }

  bool operator==(const Form&) const = default;
  bool has_number_at(size_t k) const { return k < Fields::capacity && (numbers >> k & 1) != 0; }
};

class LayoutFinder {
 public:
  LayoutFinder(const Text& text, const ReadOptions& options) : text_(text), options_(options) {}

  EdgeLayout find() {
    take_sample();
    if (lines_.empty()) reject_file(text_.name(), "the file is empty, or has only comments");

    const size_t first = find_first_edge();
    if (first == lines_.size()) text_.reject(lines_.back().data(), "no edge follows the header");

    layout_.body = text_.all().substr(lines_[first].data() - text_.all().data());
    choose_columns(first);
    return std::move(layout_);
  }

 private:
  Fields fields_of(std::string_view line) const { return split_fields(line, layout_.separator); }

  void take_sample() {
    std::optional<char> declared;
    for (std::string_view unread = text_.all(); !unread.empty() && lines_.size() < sampled_lines;) {
      const std::string_view line = take_line(unread);

      // Excel's way of naming the separator.
      if (lines_.empty() && line.size() >= 5 && equal_ignoring_case(line.substr(0, 4), "sep=")) {
        declared = line[4];
      } else if (has_fields(line)) {
        lines_.push_back(line);
      } else if (lines_.empty() && is_comment(line)) {
        last_comment_ = line.substr(std::min(line.find_first_not_of("#%/ \t"), line.size()));
      }
    }
    layout_.separator = declared ? *declared : commonest_separator();
  }

  // A tie goes to the later lines, as a title may be of any kind. A line of one word has no say.
  char commonest_separator() const {
    std::array<size_t, 128> votes{};
    char best = blanks;
    for (const std::string_view line : lines_) {
      const char separator = likely_separator(line);
      if (split_fields(line, separator).count >= 2 && ++votes[separator] >= votes[best])
        best = separator;
    }

    // Where one line needs tabs, as for a name with a space, those with only numbers can have them
    // too.
    const auto has_tab = [](std::string_view line) {
      return trimmed(line).find('\t') != line.npos;
    };
    return best == blanks && votes['\t'] > 0 && std::ranges::all_of(lines_, has_tab) &&
                   has_even_tabs()
               ? '\t'
               : best;
  }

  bool has_even_tabs() const {
    const auto count_of = [](std::string_view line) { return split_fields(line, '\t').count; };
    const auto is_like_first = [&](std::string_view line) {
      return count_of(line) == count_of(lines_[0]);
    };
    return std::ranges::all_of(lines_, is_like_first);
  }

  // A tie goes to the form with more numbers, and then to the later line.
  Form commonest_form() const {
    List<Form> forms;
    for (const std::string_view line : lines_) forms.emplace_back(fields_of(line));

    const auto merit = [&](const Form& form) {
      return std::tuple(std::popcount(form.filled) >= 2, std::ranges::count(forms, form),
                        std::popcount(form.numbers));
    };
    return *std::ranges::max_element(forms.rbegin(), forms.rend(), {}, merit);
  }

  static bool names_the_ends(const Fields& fields) {
    return column_called(fields, tail_names) && column_called(fields, head_names) &&
           Form(fields).numbers == 0;
  }

  size_t find_first_edge() {
    if (options_.has_header == false) return 0;

    // A line that starts with a number is an edge, so that a faulty one is not taken for a title.
    const Form usual = commonest_form();
    const auto may_be_edge = [&](std::string_view line) {
      const Form form(fields_of(line));
      if (form.has_number_at(std::countr_zero(form.filled))) return true;
      return form.filled == usual.filled && (form.numbers != 0 || usual.numbers == 0);
    };
    const size_t likely = std::ranges::find_if(lines_, may_be_edge) - lines_.begin();

    // A title of two words may pass for an edge between names, so the search goes one line further.
    const size_t reach = std::min(likely + (usual.numbers == 0 ? 2 : 0), lines_.size());
    for (size_t k = 0; k < reach; ++k) {
      if (!names_the_ends(fields_of(lines_[k]))) continue;
      if (k > likely) layout_.titles.push_back(lines_[likely]);
      return after_header(k);
    }

    if (options_.has_header == true) {
      const bool has_passed_it = likely > 0 && usual.numbers != 0;
      return after_header(std::min(has_passed_it ? likely - 1 : likely, lines_.size() - 1));
    }
    layout_.titles.assign(lines_.begin(), lines_.begin() + likely);
    return likely;
  }

  size_t after_header(size_t line) {
    layout_.header = lines_[line];
    return line + 1;
  }

  // The line before the edges. SNAP and NumPy make it a comment.
  Fields find_header(size_t first, const Fields& edge) const {
    if (!layout_.header.empty()) return fields_of(layout_.header);

    std::string_view before = first > 0 ? lines_[first - 1] : "";
    if (first == 0 && names_the_ends(fields_of(last_comment_))) before = last_comment_;
    const Fields header = fields_of(before);
    return header.count == edge.count ? header : fields_of("");
  }

  // From here on, the sample has only edges.
  void choose_columns(size_t first) {
    const Fields edge = fields_of(lines_[first]);
    const Fields header = find_header(first, edge);
    lines_.erase(lines_.begin(), lines_.begin() + static_cast<ptrdiff_t>(first));
    layout_.fields = std::max(edge.count, layout_.separator == blanks ? 0 : header.count);

    if (options_.columns) {
      layout_.columns = *options_.columns;
      layout_.fields = SIZE_MAX;
    } else if (names_the_ends(header) && header.count == layout_.fields) {
      layout_.columns = {*column_called(header, tail_names), *column_called(header, head_names),
                         column_called(header, weight_names)};
      if (!layout_.columns.weight) layout_.columns.weight = other_weight(header);
    } else {
      choose_by_position(header, edge);
    }
  }

  // The one column of numbers that is left, or the one that is named like a weight.
  std::optional<size_t> other_weight(const Fields& header) const {
    List<size_t> numeric;
    List<size_t> named;
    for (size_t k = 0; k < std::min(header.count, Fields::capacity); ++k) {
      const bool is_end = k == layout_.columns.tail || k == layout_.columns.head;
      if (is_end || header[k].empty() || is_called(header[k], other_names)) continue;

      if (is_called(header[k], amount_names)) named.push_back(k);
      if (may_have_numbers(k)) numeric.push_back(k);
    }

    const List<size_t>& candidates = named.empty() ? numeric : named;
    if (candidates.size() > 1) reject_columns("several columns could be the weight");
    return candidates.empty() ? std::nullopt : std::optional(candidates[0]);
  }

  // A column that is empty, or has no name where others have, is passed over. So is one of named
  // remarks.
  void choose_by_position(const Fields& header, const Fields& edge) {
    List<size_t> used;
    for (size_t k = 0; k < std::min(layout_.fields, Fields::capacity); ++k) {
      const bool is_passed = header.count > 0 ? header[k].empty() : used.empty() && edge[k].empty();
      const bool is_remark = header.count > 0 && used.size() >= 2 && !may_have_numbers(k);
      if (!is_passed && !is_remark) used.push_back(k);
    }

    if (used.size() < 2) {
      text_.reject(lines_[0].data(),
                   "expected two vertices with a space, tab, comma or semicolon between, found %s",
                   Quoted(trimmed(lines_[0])).text());
    }
    if (used.size() > 3) reject_columns("a line has more than three fields");

    layout_.columns = {used[0], used[1], std::nullopt};
    if (used.size() == 2) return;

    // NetworkX writes {} for an edge without data.
    const size_t third = used[2];
    const bool is_no_weight = edge[third] == "{}" || is_called(header[third], other_names);
    if (!is_no_weight) layout_.columns.weight = third;
  }

  // Even badly written ones, so that those are refused and not left out.
  bool may_have_numbers(size_t column) const {
    return std::ranges::any_of(lines_, [&](std::string_view line) {
      const std::string_view field = fields_of(line)[column];
      return parse_weight(field) || field.find_first_of("0123456789") <= 1 ||
             field.starts_with(wide_digit);
    });
  }

  [[noreturn]] void reject_columns(const char* doubt) const {
    text_.reject(
        lines_[0].data(),
        "%s: set the option columns to those of the two vertices and any weight, as in 1,2,4",
        doubt);
  }

  const Text& text_;
  const ReadOptions& options_;
  List<std::string_view> lines_;
  std::string_view last_comment_;  // before those, and without its mark
  EdgeLayout layout_;
};

}  // namespace

EdgeLayout find_edge_layout(const Text& text, const ReadOptions& options) {
  return LayoutFinder(text, options).find();
}

std::optional<EdgeClaim> find_edge_claim(const Text& text, const EdgeLayout& layout) {
  for (std::string_view unread(text.all().data(), layout.body.data()); !unread.empty();) {
    std::string_view line = take_line(unread);
    if (take_word(line) != "#" || take_word(line) != "Nodes:") continue;

    take_word(line);
    if (take_word(line) != "Edges:") continue;
    if (const auto edges = parse_count(take_word(line))) return EdgeClaim{*edges, line.data()};
  }
  return std::nullopt;
}

}  // namespace tessera::io

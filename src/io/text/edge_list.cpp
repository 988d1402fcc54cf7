// The first lines suggest a layout. What only all the edges can tell is checked here, and a doubt
// that remains is refused with the option that would settle it.

#include "io/text/edge_list.hpp"

#include <cinttypes>

#include "io/common/words.hpp"
#include "io/text/edge_lines.hpp"
#include "runtime/explain.hpp"

namespace tessera::io {
namespace {

// Among numbers, words on fewer lines than one in so many are more likely faults than names.
constexpr Index rare = 100;

class EdgeListReader {
 public:
  EdgeListReader(const Text& text, const ReadOptions& options)
      : text_(text), options_(options), layout_(find_edge_layout(text, options)) {}

  View read(VertexNames* names) {
    Entries entries = names != nullptr ? read_named(*names) : read_indices();
    check_claim(entries.count);
    explain_layout();

    const Index n = names != nullptr ? names->count() : entries.index_bound();
    const auto has_entry = [](std::string_view line) { return has_fields(line); };
    return matrix_of(entries, {n, n}, entries.type != nullptr ? entries.type : type_of<bool>(),
                     options_.repeats, {text_, layout_.body, has_entry});
  }

 private:
  Entries read_indices() const {
    EdgeLines lines = parse_edge_lines(text_, layout_, Vertices::numbers);
    const Sighting& others = lines.words.count > 0 ? lines.words : lines.odd_numbers;
    if (others.count > 0) {
      text_.reject(
          others.first.data(),
          "the vertex %s is no plain number from 0 to 2^60 - 1; tessera_read_graph takes names",
          Quoted(others.first).text());
    }

    check_for_size_line(lines.entries);
    return std::move(lines.entries);
  }

  Entries read_named(VertexNames& names) {
    if (!options_.names_are_text) {
      EdgeLines lines = parse_edge_lines(text_, layout_, Vertices::numbers);
      if (lines.words.count + lines.odd_numbers.count == 0) {
        check_for_size_line(lines.entries);
        names = VertexNames::of_numbers(lines.entries);
        return std::move(lines.entries);
      }

      check_for_stray_word(lines);
      if (lines.words.count == 0) return read_text(names);
    }

    Entries entries = read_text(names);
    if (take_back_title(names)) entries = read_text(names);
    check_first_line(entries, names);
    return entries;
  }

  Entries read_text(VertexNames& names) const {
    Entries entries = parse_edge_lines(text_, layout_, Vertices::text).entries;
    names = VertexNames::of_text(entries, text_);
    return entries;
  }

  void check_for_stray_word(const EdgeLines& lines) const {
    const Sighting& words = lines.words;
    const Index edges = lines.entries.count;
    if (words.count == 0 || words.count == edges || (words.count > 1 && words.count * rare > edges))
      return;

    text_.reject(
        words.first.data(),
        "the vertex %s is not a whole number from 0 up, as nearly all others are: if it is "
        "meant, set the option names to text",
        Quoted(words.first).text());
  }

  // A line that starts with a vertex was an edge after all, perhaps a faulty one.
  bool take_back_title(const VertexNames& names) {
    if (!layout_.header.empty()) return false;

    for (auto title = layout_.titles.begin(); title != layout_.titles.end(); ++title) {
      if (!names_a_vertex(*title, names)) continue;
      layout_.body = text_.all().substr(title->data() - text_.all().data());
      layout_.titles.erase(title, layout_.titles.end());
      return true;
    }
    return false;
  }

  bool names_a_vertex(std::string_view line, const VertexNames& names) const {
    const Fields fields = split_fields(line, layout_.separator);
    return names.find(fields[layout_.columns.tail]) != absent ||
           (fields.count == layout_.fields && names.find(fields[layout_.columns.head]) != absent);
  }

  // Without weights, a header looks like an edge between two names that do not come again.
  void check_first_line(const Entries& entries, const VertexNames& names) const {
    if (options_.has_header || layout_.columns.weight) return;

    for (const std::string_view title : layout_.titles) {
      const bool has_shape = split_fields(title, layout_.separator).count == layout_.fields;
      if (layout_.header.empty() ? has_shape : names_a_vertex(title, names))
        reject_as_doubtful(title);
    }
    if (!layout_.header.empty() || entries.count == 1) return;

    const auto is_on_first = [&](Index v) {
      return v == entries.rows[0] || v == entries.columns[0];
    };
    for (Index k = 1; k < entries.count; ++k) {
      if (is_on_first(entries.rows[k]) || is_on_first(entries.columns[k])) return;
    }

    std::string_view body = layout_.body;
    const std::string_view first = take_line(body);
    const Fields fields = split_fields(first, layout_.separator);
    if (!parse_real(fields[layout_.columns.tail]) && !parse_real(fields[layout_.columns.head]))
      reject_as_doubtful(first);
  }

  [[noreturn]] void reject_as_doubtful(std::string_view line) const {
    text_.reject(line.data(), "%s may be a header or an edge: set the option header to yes or no",
                 Quoted(trimmed(line)).text());
  }

  // That of a Matrix Market file that has lost its banner would pass for a self-loop.
  void check_for_size_line(const Entries& entries) const {
    if (options_.has_header || entries.type == nullptr || !layout_.header.empty()) return;

    double weight = 0;
    cast(&weight, type_of<double>(), entries.values.data(), entries.type, 1);
    if (entries.count < 2 || weight != static_cast<double>(entries.count - 1) ||
        entries.rows[0] != entries.columns[0] || entries.rows[0] + 1 != entries.index_bound())
      return;

    text_.reject(
        layout_.body.data(),
        "this may be an edge, or the sizes of a Matrix Market file without its banner: add "
        "the banner, or set the option header to no");
  }

  // An undirected edge may be counted in both directions.
  void check_claim(Index edges) const {
    const auto claim = find_edge_claim(text_, layout_);
    if (!claim || edges >= claim->edges || 2 * edges == claim->edges) return;

    text_.reject(&text_.all().back(),
                 "the file ends after %" PRIu64 " of the %" PRIu64
                 " edges that the comment on line "
                 "%zu gives: it is truncated, or that comment should go",
                 edges, claim->edges, text_.line_at(claim->place));
  }

  void explain_layout() const {
    if (!explaining()) return;

    const Columns& columns = layout_.columns;
    const char* separator = layout_.separator == blanks ? "blanks"
                            : layout_.separator == '\t' ? "tabs"
                            : layout_.separator == ','  ? "commas"
                                                        : "semicolons or the like";
    explain("%s: edges from line %zu on, from column %zu to column %zu, with %s between",
            text_.name(), text_.line_at(layout_.body.data()), columns.tail + 1, columns.head + 1,
            separator);
    if (columns.weight) explain("  the weights are in column %zu", *columns.weight + 1);
  }

  const Text& text_;
  const ReadOptions& options_;
  EdgeLayout layout_;
};

}  // namespace

View read_edge_list(const Text& text, const ReadOptions& options, VertexNames* names) {
  return EdgeListReader(text, options).read(names);
}

}  // namespace tessera::io

#include "io/text/edge_lines.hpp"

#include "GraphBLAS.h"
#include "io/common/words.hpp"
#include "io/text/scanner.hpp"

namespace tessera::io {
namespace {

constexpr size_t shortest_line = 4;

struct Findings {
  Sighting words;
  Sighting odd_numbers;
  Sighting fractions;  // where weights were to be integers

  // Of weights: 1.5, 1,5, and 1,500, whose comma may only mark the thousands.
  Sighting points;
  Sighting commas;
  Sighting doubtful_commas;

  void add(const Findings& later) {
    words.add(later.words);
    odd_numbers.add(later.odd_numbers);
    fractions.add(later.fractions);
    points.add(later.points);
    commas.add(later.commas);
    doubtful_commas.add(later.doubtful_commas);
  }
};

bool may_mark_thousands(std::string_view field) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field[0] != '0' && field.size() == comma + 4 &&
         is_digits(field.substr(comma + 1));
}

template <class T>
class PieceReader {
 public:
  PieceReader(const Text& text, const EdgeLayout& layout, Vertices vertices)
      : text_(text),
        layout_(layout),
        vertices_(vertices),
        may_be_plain_(vertices == Vertices::numbers && layout.columns.tail == 0 &&
                      layout.columns.head == 1 && layout.columns.weight.value_or(2) == 2) {}

  // Returns the number of edges. It stops at a weight that is no T.
  Index read(std::string_view lines, Entries& entries, Index first) {
    Index entry = first;
    while (!lines.empty() && findings_.fractions.count == 0) {
      Edge edge;
      if (!may_be_plain_ || !take_plain(lines, edge)) {
        const std::string_view line = take_line(lines);
        if (!has_fields(line)) {
          if (vertices_ == Vertices::text) check_comment(line);
          continue;
        }
        edge = parse_line(line);
      }

      entries.rows[entry] = edge.tail;
      entries.columns[entry] = edge.head;
      if constexpr (has_weights) entries.values_as<T>()[entry] = edge.weight;
      ++entry;
    }
    return entry - first;
  }

  const Findings& findings() const { return findings_; }

 private:
  static constexpr bool has_weights = !std::is_same_v<T, NoValue>;

  struct Edge {
    Index tail = 0;
    Index head = 0;
    T weight{};
  };

  bool take_separator(Scanner& scanner) const {
    return layout_.separator == blanks ? scanner.take_blanks()
                                       : scanner.take_letter(layout_.separator);
  }

  static bool take_vertex(Scanner& scanner, Index& vertex) {
    const std::string_view before = scanner.rest();
    return scanner.take(vertex) && (before[0] != '0' || scanner.rest().size() + 1 == before.size());
  }

  bool take_plain(std::string_view& lines, Edge& edge) {
    Scanner scanner(lines);
    if (!take_vertex(scanner, edge.tail) || !take_separator(scanner) ||
        !take_vertex(scanner, edge.head))
      return false;

    if constexpr (has_weights) {
      if (!take_separator(scanner)) return false;
      const char* weight = scanner.rest().data();
      if (!scanner.take(edge.weight)) return false;
      if (std::is_floating_point_v<T> && findings_.points.count == 0)
        note_point({weight, scanner.rest().data()});
    }

    if (!scanner.take_line_end()) return false;
    lines = scanner.rest();
    return true;
  }

  [[gnu::noinline]] Edge parse_line(std::string_view line) {
    const Fields fields = split_fields(line, layout_.separator);
    if (fields.has_bad_quote)
      text_.reject(line.data(), "a quote is not closed, or text follows it");
    if (line.find('\0') != std::string_view::npos)
      text_.reject(line.data(), "the line has a zero byte");
    if (fields.count > layout_.fields) {
      text_.reject(line.data(), "the line has %zu fields, but the first has %zu", fields.count,
                   layout_.fields);
    }
    if (line == layout_.header) text_.reject(line.data(), "the header is repeated");

    const auto field = [&](size_t column, const char* what) {
      if (fields[column].empty()) text_.reject(line.data(), "the edge lacks its %s", what);
      return fields[column];
    };
    const std::string_view tail = field(layout_.columns.tail, "first vertex");
    const std::string_view head = field(layout_.columns.head, "second vertex");

    Edge edge;
    if (vertices_ == Vertices::text) {
      edge.tail = place_of(tail);
      edge.head = place_of(head);
    } else {
      const Index words_before = findings_.words.count;
      edge.tail = number_of(tail);
      edge.head = findings_.words.count == words_before ? number_of(head) : 0;
    }

    if constexpr (has_weights) edge.weight = weight_of(field(*layout_.columns.weight, "weight"));
    return edge;
  }

  // A name such as #news would otherwise lose its edges without a word.
  void check_comment(std::string_view line) const {
    const Fields fields = split_fields(line, layout_.separator);
    std::string_view rest = line;
    const bool is_set_off = take_word(rest).find_first_not_of("#%/") == std::string_view::npos;
    const bool has_weight = !has_weights || parse_weight(fields[*layout_.columns.weight]);
    if (is_set_off || !is_comment(line) || fields.count != layout_.fields || !has_weight) return;

    text_.reject(line.data(),
                 "this may be a comment or an edge: put a space after the mark, or quote the name");
  }

  Index place_of(std::string_view name) const {
    if (name.size() > NamePlace::longest)
      text_.reject(name.data(), "a vertex's name is longer than %zu bytes", NamePlace::longest);
    if (name.find('\t') != std::string_view::npos)
      text_.reject(name.data(),
                   "the name %s has a tab in it, but tabs do not separate this file's fields",
                   Quoted(name).text());
    return NamePlace::of(text_, name);
  }

  Index number_of(std::string_view field) {
    const auto number = parse_whole<uint64_t>(field);
    const bool is_padded = field.size() > 1 && field[0] == '0' && is_digits(field);
    if (number && *number < GxB_INDEX_MAX && !is_padded) return *number;

    (is_digits(field) ? findings_.odd_numbers : findings_.words).note(field);
    return 0;
  }

  void note_point(std::string_view field) {
    if (field.find('.') != std::string_view::npos) findings_.points.note(field);
  }

  T weight_of(std::string_view field) {
    const auto weight = parse_weight(field);
    if (!weight) {
      text_.reject(
          field.data(),
          "the weight must be a number such as -1.5e3 that fits a double, not %s; the option "
          "columns can leave it out",
          Quoted(field).text());
    }

    note_point(field);
    const bool has_comma = field.find(',') != std::string_view::npos;
    if (has_comma)
      (may_mark_thousands(field) ? findings_.doubtful_commas : findings_.commas).note(field);

    if constexpr (std::is_floating_point_v<T>) {
      return *weight;
    } else {
      const auto whole = has_comma ? as_integer(*weight) : parse_whole<T>(field);
      if (!whole) findings_.fractions.note(field);
      return whole.value_or(0);
    }
  }

  const Text& text_;
  const EdgeLayout& layout_;
  Vertices vertices_;
  bool may_be_plain_;
  Findings findings_;
};

void check_decimal_marks(const Text& text, const Findings& findings) {
  const std::string_view comma = findings.commas.first;
  if (findings.commas.count > 0 && findings.points.count > 0) {
    text.reject(comma.data(), "the weight %s has a decimal comma, but that on line %zu has a point",
                Quoted(comma).text(), text.line_at(findings.points.first.data()));
  }

  const std::string_view doubtful = findings.doubtful_commas.first;
  if (findings.doubtful_commas.count > 0 && findings.commas.count == 0) {
    text.reject(doubtful.data(),
                "the comma in %s may mark the decimals or the thousands: save the weights with a "
                "decimal point and nothing between thousands",
                Quoted(doubtful).text());
  }
}

// Nothing if a weight is no T.
template <class T>
std::optional<EdgeLines> parse_as(const Text& text, const EdgeLayout& layout, Vertices vertices,
                                  const Pieces& pieces, const Type* type) {
  Entries entries(pieces, type);
  List<Index> counts(pieces.count());
  List<Findings> findings(pieces.count());

  pieces.run([&](size_t piece) {
    PieceReader<T> reader(text, layout, vertices);
    counts[piece] = reader.read(pieces[piece], entries, pieces.most_lines_before(piece));
    findings[piece] = reader.findings();
  });

  Findings all;
  for (const Findings& own : findings) all.add(own);
  if (all.fractions.count > 0) return std::nullopt;

  check_decimal_marks(text, all);
  entries.close_gaps(pieces, counts);
  return EdgeLines{std::move(entries), all.words, all.odd_numbers};
}

}  // namespace

EdgeLines parse_edge_lines(const Text& text, const EdgeLayout& layout, Vertices vertices) {
  // The columns may name one field twice, and then a line can be that short.
  const Pieces pieces(layout.body, layout.columns.tail == layout.columns.head ? 2 : shortest_line);
  if (!layout.columns.weight) return *parse_as<NoValue>(text, layout, vertices, pieces, nullptr);

  if (auto whole = parse_as<int64_t>(text, layout, vertices, pieces, type_of<int64_t>()))
    return std::move(*whole);
  return *parse_as<double>(text, layout, vertices, pieces, type_of<double>());
}

}  // namespace tessera::io

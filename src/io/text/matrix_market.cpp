#include "io/text/matrix_market.hpp"

#include <cinttypes>

#include "io/common/words.hpp"
#include "io/text/entries.hpp"
#include "io/text/scanner.hpp"
#include "storage/extremes.hpp"

namespace tessera::io {
namespace {

// Reads one piece of the lines after the header.
template <class T>
class PieceReader {
 public:
  PieceReader(const Text& text, const MarketHeader& header)
      : text_(text),
        header_(header),
        has_places_(header.listing == Listing::coordinate),
        checks_values_(header.type != type_of_field(header.field) ||
                       header.mirror >= Mirror::skew_symmetric) {}

  // Returns the number of entries.
  Index read(std::string_view lines, Entries& entries, Index first) {
    Index* const rows = entries.rows.data();
    Index* const columns = entries.columns.data();
    Index entry = first;

    while (!lines.empty()) {
      const char* const place = lines.data();
      Entry found;
      if (!take_plain(lines, found)) {
        line_ = take_line(lines);
        if (!has_market_data(line_)) continue;
        found = parse_line();
      }

      rows[entry] = found.i - 1;
      columns[entry] = found.j - 1;
      if constexpr (has_values) {
        if (checks_values_) check_value(found, place);
        if (found.i > found.j && sides_.lower == nullptr) sides_.lower = place;
        if (found.i < found.j && sides_.upper == nullptr) sides_.upper = place;
        entries.values_as<T>()[entry] = found.value;
      }
      ++entry;
    }
    return entry - first;
  }

  Sides sides() const { return sides_; }

 private:
  static constexpr bool has_values = !std::is_same_v<T, NoValue>;

  // The indices count from 1. Those of an array are 0 until all have been read.
  struct Entry {
    Index i = 0;
    Index j = 0;
    T value{};
  };

  bool take_plain(std::string_view& lines, Entry& entry) const {
    Scanner scanner(lines);
    scanner.skip_blanks();

    if (has_places_) {
      if (!scanner.take(entry.i) || !scanner.take_blanks() || !scanner.take(entry.j)) return false;
      if (entry.i - 1 >= header_.shape.nrows || entry.j - 1 >= header_.shape.ncols) return false;
      if (has_values && !scanner.take_blanks()) return false;
    }
    if constexpr (has_values) {
      if (!scanner.take(entry.value)) return false;
    }

    if (!scanner.take_line_end()) return false;
    lines = scanner.rest();
    return true;
  }

  [[gnu::noinline]] Entry parse_line() {
    Entry entry;
    if (has_places_) {
      entry.i = take_index("row index", header_.shape.nrows);
      entry.j = take_index("column index", header_.shape.ncols);
    }

    if constexpr (Complex<T>) {
      const double real = take_real("real part");
      entry.value = {real, take_real("imaginary part")};
    } else if constexpr (std::is_floating_point_v<T>) {
      entry.value = take_real("value");
    } else if constexpr (has_values) {
      entry.value = take_integer();
    }

    expect_line_end(text_, line_, has_values ? "the value" : "the indices of a pattern entry");
    return entry;
  }

  std::string_view take(const char* what) {
    const std::string_view word = take_word(line_);
    if (word.empty()) text_.reject(word.data(), "the entry lacks its %s", what);
    return word;
  }

  Index take_index(const char* what, Index dimension) {
    const std::string_view word = take(what);
    const auto index = parse_whole<uint64_t>(word);
    if (!index || *index == 0 || *index > dimension) {
      text_.reject(word.data(), "the %s must be a whole number from 1 to %" PRIu64 ", not %s", what,
                   dimension, Quoted(word).text());
    }
    return *index;
  }

  T take_integer() {
    const std::string_view word = take("value");
    const auto value = parse_whole<T>(word);
    if (!value) {
      text_.reject(word.data(), "the value must be a whole number that %s holds, not %s",
                   header_.type->name, Quoted(word).text());
    }
    return *value;
  }

  double take_real(const char* what) {
    const std::string_view word = take(what);
    const auto value = parse_real(word);
    if (!value) {
      text_.reject(word.data(), "the %s must be a number such as -1.5e3 that fits a double, not %s",
                   what, Quoted(word).text());
    }
    return *value;
  }

  bool fits(T value) const {
    if (header_.type == type_of<T>()) return true;

    if constexpr (std::is_integral_v<T>) {
      return holds(header_.type, static_cast<double>(value));
    } else {
      const auto fits_float = [](double x) {
        return std::isinf(x) == std::isinf(static_cast<float>(x));
      };
      return fits_float(std::real(value)) && fits_float(std::imag(value));
    }
  }

  [[gnu::noinline]] void check_value(const Entry& entry, const char* place) const {
    if (!fits(entry.value)) text_.reject(place, "the value does not fit in %s", header_.type->name);

    const bool is_diagonal = has_places_ && entry.i == entry.j;
    if (header_.mirror == Mirror::hermitian && is_diagonal && std::imag(entry.value) != 0)
      text_.reject(place, "the diagonal of a hermitian matrix must be real");
    if (header_.mirror != Mirror::skew_symmetric || entry.value == T{}) return;

    if (is_diagonal) text_.reject(place, "the diagonal of a skew-symmetric matrix must be zero");
    if constexpr (std::is_integral_v<T>) {
      if (std::is_unsigned_v<T> || entry.value == std::numeric_limits<T>::min() ||
          !fits(-entry.value))
        text_.reject(place, "the negative of the value does not fit in %s", header_.type->name);
    }
  }

  const Text& text_;
  MarketHeader header_;
  bool has_places_;
  bool checks_values_;
  std::string_view line_;  // what is left of the current one
  Sides sides_;
};

Sides first_of(const List<Sides>& pieces) {
  Sides first;
  for (const Sides& sides : pieces) {
    if (first.lower == nullptr) first.lower = sides.lower;
    if (first.upper == nullptr) first.upper = sides.upper;
  }
  return first;
}

// Either triangle will do. A file that lists both would silently have its values doubled.
void require_one_triangle(const Text& text, const Sides& first) {
  if (first.lower == nullptr || first.upper == nullptr) return;

  text.reject(
      std::max(first.lower, first.upper),
      "entries on both sides of the diagonal: list one triangle, or make the symmetry general");
}

struct Listed {
  Entries entries;
  Sides sides;
};

template <class T>
Listed read_entries(const Text& text, const MarketHeader& header) {
  const Pieces pieces(header.body, header.listing == Listing::array ? 2 : 4);
  Entries entries(pieces, header.field == Field::pattern ? nullptr : type_of_field(header.field));
  List<Index> counts(pieces.count());
  List<Sides> sides(pieces.count());

  pieces.run([&](size_t piece) {
    PieceReader<T> reader(text, header);
    counts[piece] = reader.read(pieces[piece], entries, pieces.most_lines_before(piece));
    sides[piece] = reader.sides();
  });

  entries.close_gaps(pieces, counts);
  return {std::move(entries), header.mirror == Mirror::general ? Sides{} : first_of(sides)};
}

Listed read_field(const Text& text, const MarketHeader& header) {
  switch (header.field) {
    case Field::integer: return read_entries<int64_t>(text, header);
    case Field::unsigned_integer: return read_entries<uint64_t>(text, header);
    case Field::real: return read_entries<double>(text, header);
    case Field::complex: return read_entries<std::complex<double>>(text, header);
    default: return read_entries<NoValue>(text, header);
  }
}

// An array lists its columns in turn; with a symmetry, only their part in the lower triangle.
void place_in_array(Entries& entries, const MarketHeader& header, Index entries_before) {
  if (entries.count == 0) return;

  const Index nrows = header.shape.nrows;
  const auto top_of = [&](Index j) -> Index {
    if (header.mirror == Mirror::general) return 0;
    return header.mirror == Mirror::skew_symmetric ? j + 1 : j;
  };

  Index j = header.mirror == Mirror::general ? entries_before / nrows : 0;
  Index skipped = entries_before - j * nrows;
  for (; skipped >= nrows - top_of(j); ++j) skipped -= nrows - top_of(j);

  Index i = top_of(j) + skipped;
  for (Index entry = 0; entry < entries.count; ++entry) {
    entries.rows[entry] = i;
    entries.columns[entry] = j;
    if (++i == nrows) i = top_of(++j);
  }
}

View matrix_of_listed(const Text& text, const MarketHeader& header, Entries& entries,
                      Index entries_before) {
  const auto has_entry = [](std::string_view line) { return has_market_data(line); };
  const Origin origin{text, header.body, has_entry};

  const Index room = header.entries - std::min(entries_before, header.entries);
  if (entries.count > room) {
    text.reject(origin.place_of(room), "more entries than the %" PRIu64 " that the size line gives",
                header.entries);
  }

  if (header.listing == Listing::array) place_in_array(entries, header, entries_before);
  return matrix_of(entries, header.shape, header.type, Repeats::sum, origin);
}

}  // namespace

View read_market_entries(const Text& text, const MarketHeader& header) {
  auto [entries, sides] = read_field(text, header);
  require_one_triangle(text, sides);
  if (entries.count < header.entries) {
    text.reject(&text.all().back(), "the file ends after %" PRIu64 " of its %" PRIu64 " entries",
                entries.count, header.entries);
  }
  return matrix_of_listed(text, header, entries, 0);
}

Excerpt read_market_excerpt(const Text& text, const MarketHeader& header, Index entries_before) {
  Listed listed = read_field(text, header);
  return {matrix_of_listed(text, header, listed.entries, entries_before), listed.entries.count,
          listed.sides};
}

Index count_market_entries(std::string_view lines) {
  Index count = 0;
  while (!lines.empty()) count += has_market_data(take_line(lines));
  return count;
}

}  // namespace tessera::io

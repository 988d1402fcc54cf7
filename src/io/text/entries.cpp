#include "io/text/entries.hpp"

#include "storage/extremes.hpp"
#include "storage/tuples.hpp"

namespace tessera::io {
namespace {

// Most files are in order by column. Those are built as their transpose, which takes no sort.
bool seem_ordered_by_column(const Entries& entries) {
  constexpr Index samples = 64;
  const Index step = std::max<Index>(entries.count / samples, 1);

  bool rows_ascend = true;
  for (Index k = step; k < entries.count; k += step) {
    for (const Index before : {k - step, k - 1}) {
      if (entries.columns[before] > entries.columns[k]) return false;
      rows_ascend &= entries.rows[before] <= entries.rows[k];
    }
  }
  return !rows_ascend;
}

class Builder {
 public:
  Builder(const Entries& entries, Shape shape, const Origin& origin)
      : origin_(origin),
        is_transposed_(seem_ordered_by_column(entries)),
        shape_(is_transposed_ ? shape.flipped() : shape),
        tuples_{entries.rows.data(), entries.columns.data(), entries.values.data(), entries.type,
                entries.count} {
    if (is_transposed_) std::swap(tuples_.rows, tuples_.columns);
  }

  View pattern() const {
    static constexpr bool present = true;
    const Tuples places{tuples_.rows,    tuples_.columns, &present,
                        type_of<bool>(), tuples_.count,   true};
    return {build(shape_.nrows, shape_.ncols, places, std::nullopt), is_transposed_};
  }

  View with_values(const Type* type, Repeats repeats) const {
    const Opcode code = repeats == Repeats::sum   ? Opcode::plus
                        : repeats == Repeats::max ? Opcode::max
                                                  : Opcode::min;
    const Matrix A = combined(code, tuples_.type);

    if (A.entries() < tuples_.count) {
      if (repeats == Repeats::must_agree) check_agreement(A);
      if (repeats == Repeats::sum && type->code < TypeCode::fp32) check_sums(type);
    }
    return {cast(A, type), is_transposed_};
  }

 private:
  Matrix combined(Opcode code, const Type* type) const {
    return build(shape_.nrows, shape_.ncols, tuples_, builtin_op(code, type->code));
  }

  Index position_of(const Matrix& A, Index entry) const {
    return A.pattern->find(tuples_.rows[entry], tuples_.columns[entry]);
  }

  void check_agreement(const Matrix& A) const {
    const size_t size = A.type()->size;
    const auto value_of = [&](Index entry) { return item_at(tuples_.values, entry, size); };

    List<Index> first_entries(A.pattern->positions(), absent);
    for (Index entry = 0; entry < tuples_.count; ++entry) {
      Index& first = first_entries[position_of(A, entry)];
      if (first == absent) first = entry;
      if (std::memcmp(value_of(first), value_of(entry), size) == 0) continue;

      origin_.text.reject(origin_.place_of(entry),
                          "this edge has another weight on line %zu: to combine them, set the "
                          "option repeats to sum, min or max",
                          origin_.text.line_at(origin_.place_of(first)));
    }
  }

  // Integers wrap round, so the sums are taken again as doubles.
  void check_sums(const Type* type) const {
    const Matrix sums = combined(Opcode::plus, type_of<double>());
    const Extremes extremes = extremes_of(sums);
    if (holds(type, extremes.least) && holds(type, extremes.greatest)) return;

    for (Index entry = tuples_.count; entry-- > 0;) {
      if (holds(type, *reinterpret_cast<const double*>(sums.values->at(position_of(sums, entry)))))
        continue;
      origin_.text.reject(origin_.place_of(entry),
                          "the values at this place add up to more than %s holds", type->name);
    }
  }

  const Origin& origin_;
  bool is_transposed_;
  Shape shape_;
  Tuples tuples_;
};

}  // namespace

Entries::Entries(const Pieces& pieces, const Type* value_type)
    : rows(pieces.most_lines_before(pieces.count())), columns(rows.size()), type(value_type) {
  if (type != nullptr) values = Bytes(rows.size(), type->size);
}

Index Entries::index_bound() const {
  Index largest = 0;
  for (Index k = 0; k < count; ++k) largest = std::max({largest, rows[k], columns[k]});
  return largest + 1;
}

void Entries::close_gaps(const Pieces& pieces, const List<Index>& counts) {
  count = 0;
  for (size_t piece = 0; piece < pieces.count(); count += counts[piece++]) {
    const Index first = pieces.most_lines_before(piece);
    if (first == count) continue;

    const auto move = [&](void* items, size_t size) {
      std::memmove(item_at(items, count, size), item_at(items, first, size), counts[piece] * size);
    };
    move(rows.data(), sizeof(Index));
    move(columns.data(), sizeof(Index));
    if (type != nullptr) move(values.data(), type->size);
  }
}

const char* Origin::place_of(Index entry) const {
  for (std::string_view rest = lines; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (has_entry(line) && entry-- == 0) return line.data();
  }
  return &text.all().back();
}

View matrix_of(const Entries& entries, Shape shape, const Type* type, Repeats repeats,
               const Origin& origin) {
  const Builder builder(entries, shape, origin);
  if (entries.type != nullptr) return builder.with_values(type, repeats);

  const View pattern = builder.pattern();
  return {cast(pattern.matrix, type), pattern.transposed};
}

}  // namespace tessera::io

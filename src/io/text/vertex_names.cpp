#include "io/text/vertex_names.hpp"

#include <charconv>
#include <unordered_map>

#include "io/common/words.hpp"
#include "io/text/edge_lines.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

// Numbers are looked up in a table if it has no more than so many places for each edge.
constexpr Index table_places_per_edge = 4;

// Digits come first, and the fewer the sooner.
auto sort_key(std::string_view name) {
  return std::pair(is_digits(name) ? name.size() : SIZE_MAX, name);
}

template <class Function>
void replace_vertices(Entries& entries, const Function& replacement) {
  parallel_for(entries.count, [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) {
      entries.rows[k] = replacement(entries.rows[k]);
      entries.columns[k] = replacement(entries.columns[k]);
    }
  });
}

IndexList number_by_table(Entries& entries, Index bound) {
  List<uint8_t> is_used(bound);
  parallel_for(entries.count, [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) {
      set_shared_flag(is_used[entries.rows[k]]);
      set_shared_flag(is_used[entries.columns[k]]);
    }
  });

  Buffer<Index> numbers(count_set(is_used.data(), bound));
  if (numbers.size() == bound) return IndexList::range(0, bound);

  Buffer<Index> ordinals(bound);
  Index count = 0;
  for_each_flagged(is_used.data(), 0, bound, [&](Index number) {
    ordinals[number] = count;
    numbers[count++] = number;
  });
  replace_vertices(entries, [&](Index number) { return ordinals[number]; });
  return IndexList::of(std::move(numbers));
}

IndexList number_by_sorting(Entries& entries) {
  Buffer<Index> all(2 * entries.count);
  std::copy_n(entries.rows.data(), entries.count, all.data());
  std::copy_n(entries.columns.data(), entries.count, all.data() + entries.count);

  const IndexList numbers = IndexList::of(std::move(all)).sorted().indices;
  replace_vertices(entries, [&](Index number) { return numbers.find(number); });
  return numbers;
}

// The distinct names of a text, numbered as they come.
class NameTable {
 public:
  explicit NameTable(const Text& text) : text_(text) {}

  Index ordinal_at(Index place) {
    const auto [found, is_new] =
        ordinals_.try_emplace(unquoted(NamePlace::name_at(text_, place)), names_.size());
    if (is_new) names_.push_back(found->first);
    return found->second;
  }

  const List<std::string_view>& names() const { return names_; }

 private:
  // Two quotes together stand for one.
  std::string_view unquoted(std::string_view name) {
    if (name.find("\"\"") == std::string_view::npos) return name;

    List<char>& letters = respelled_.emplace_back();
    for (size_t k = 0; k < name.size(); k += name.substr(k).starts_with("\"\"") ? 2 : 1)
      letters.push_back(name[k]);
    return {letters.data(), letters.size()};
  }

  using Pair = std::pair<const std::string_view, Index>;

  const Text& text_;
  std::unordered_map<std::string_view, Index, std::hash<std::string_view>, std::equal_to<>,
                     Allocator<Pair>>
      ordinals_;
  List<std::string_view> names_;
  List<List<char>> respelled_;
};

}  // namespace

VertexNames VertexNames::of_numbers(Entries& entries) {
  const Index bound = entries.index_bound();
  const bool fits_table = bound <= table_places_per_edge * entries.count;
  return VertexNames(fits_table ? number_by_table(entries, bound) : number_by_sorting(entries));
}

VertexNames VertexNames::of_text(Entries& entries, const Text& text) {
  NameTable table(text);
  for (Index k = 0; k < entries.count; ++k) {
    entries.rows[k] = table.ordinal_at(entries.rows[k]);
    entries.columns[k] = table.ordinal_at(entries.columns[k]);
  }

  List<std::pair<decltype(sort_key("")), Index>> sorted;
  for (const std::string_view name : table.names())
    sorted.emplace_back(sort_key(name), sorted.size());
  std::sort(sorted.begin(), sorted.end());

  VertexNames names;
  List<Index> ranks(sorted.size());
  names.starts_.push_back(0);
  for (const auto& [key, ordinal] : sorted) {
    ranks[ordinal] = names.count();
    names.text_.insert(names.text_.end(), key.second.begin(), key.second.end());
    names.text_.push_back('\0');
    names.starts_.push_back(names.text_.size());
  }

  replace_vertices(entries, [&](Index ordinal) { return ranks[ordinal]; });
  return names;
}

std::string_view VertexNames::text_of(Index vertex) const {
  return {&text_[starts_[vertex]], starts_[vertex + 1] - starts_[vertex] - 1};
}

const char* VertexNames::name(Index vertex, Digits& room) const {
  if (!starts_.empty()) return text_of(vertex).data();

  *std::to_chars(room.begin(), room.end() - 1, numbers_[vertex]).ptr = '\0';
  return room.data();
}

Index VertexNames::find(std::string_view name) const {
  if (starts_.empty()) {
    const auto number = parse_count(name);
    return number ? numbers_.find(*number) : absent;
  }

  const auto is_before = [&](const size_t& start) {
    return sort_key(text_of(&start - starts_.data())) < sort_key(name);
  };
  const Index vertex =
      std::partition_point(starts_.begin(), starts_.end() - 1, is_before) - starts_.begin();
  return vertex < count() && text_of(vertex) == name ? vertex : absent;
}

}  // namespace tessera::io

#include "object/changing_graph.hpp"

namespace support::plain {
namespace {

Tuples listed(const std::map<std::pair<Index, Index>, double>& entries) {
  Tuples tuples;
  for (const auto& [place, x] : entries) tuples.push_back({place.first, place.second, x});
  return tuples;
}

int32_t field_of(GrB_Matrix A, int field) {
  int32_t value = 0;
  must(GrB_Matrix_get_INT32(A, &value, field));
  return value;
}

}  // namespace

ChangingGraph::ChangingGraph(Random& random, Scale scale, Caller caller)
    : random_(random),
      scale_(scale),
      caller_(std::move(caller)),
      has_one_value_(random.chance(0.3)) {
  const Index n = scale.entries;
  const Index near_wide = (Index{1} << 32) - 3;
  std::tie(now_.nrows, now_.ncols) =
      random.one_of<std::pair<Index, Index>>({{n / 4, n / 4},
                                              {n / 4, n},
                                              {n / 20, 24},
                                              {1, 3 * n},
                                              {1, 500 * n},
                                              {near_wide, near_wide},
                                              {Index{1} << 50, Index{1} << 50}});

  for (Index k = random.chance(0.2) ? n : 0; k < n; ++k)
    now_.entries[{random.below(now_.nrows), random.below(now_.ncols)}] = some_value();

  const int layouts = random.one_of<int>({GxB_AUTO_SPARSITY, GxB_AUTO_SPARSITY, GxB_HYPERSPARSE});
  now_.A = matrix_of(GrB_FP64, now_.nrows, now_.ncols, {}, {layouts, random.chance(0.25)});
  if (!now_.entries.empty()) build_from(now_.A, listed(now_.entries));
}

void ChangingGraph::call(const std::function<GrB_Info()>& body) {
  caller_(body, [&] { EXPECT_TRUE(has(copy_of(now_.A), listed(now_.entries))); });
}

Index ChangingGraph::some_count() {
  return 1 + random_.below(random_.one_of<Index>({1, 4, scale_.burst / 16 + 1, scale_.burst}));
}

// Sums of these depend on their order.
double ChangingGraph::some_value() {
  return has_one_value_ ? 0.1 : 0.1 * static_cast<double>(1 + random_.below(1000));
}

// Half of them have an entry.
std::pair<Index, Index> ChangingGraph::some_place() {
  const std::pair place(random_.below(now_.nrows), random_.below(now_.ncols));
  const auto next = now_.entries.lower_bound(place);
  return next != now_.entries.end() && random_.chance(0.5) ? next->first : place;
}

ChangingGraph::Entries ChangingGraph::some_entries() {
  const bool are_all_there = random_.chance(0.3);
  Entries entries;
  for (Index k = some_count(); k > 0; --k) {
    const auto place = some_place();
    if (!are_all_there || now_.entries.contains(place)) entries[place] = some_value();
  }
  return entries;
}

Matrix ChangingGraph::matrix_with(const Entries& entries, Index nrows, Index ncols) {
  Matrix B = matrix_of(GrB_FP64, nrows, ncols, {}, {GxB_AUTO_SPARSITY, random_.chance(0.1)});
  if (!entries.empty()) build_from(B, listed(entries));
  return B;
}

void ChangingGraph::write_singly() {
  const double share_removed = random_.one_of({0.0, 0.0, 0.3, 1.0});
  for (Index k = some_count(); k > 0; --k) {
    const auto place = some_place();
    if (random_.chance(share_removed)) {
      call([&] { return GrB_Matrix_removeElement(now_.A, place.first, place.second); });
      now_.entries.erase(place);
    } else {
      const double x = some_value();
      call([&] { return GrB_Matrix_setElement_FP64(now_.A, x, place.first, place.second); });
      now_.entries[place] = x;
    }
  }
}

// From about the last entry on.
void ChangingGraph::write_in_order() {
  auto place = now_.entries.empty() ? some_place() : now_.entries.rbegin()->first;
  for (Index k = some_count(); k > 0; --k) {
    place.first += now_.nrows > 1 ? random_.below(2) : 0;
    place.second += random_.below(3);
    if (place.first >= now_.nrows || place.second >= now_.ncols) return;

    const double x = some_value();
    call([&] { return GrB_Matrix_setElement_FP64(now_.A, x, place.first, place.second); });
    now_.entries[place] = x;
  }
}

void ChangingGraph::accumulate_singly() {
  const bool subtracts = random_.chance(0.3);
  const GrB_BinaryOp op = subtracts ? GrB_MINUS_FP64 : GrB_PLUS_FP64;

  for (Index k = std::min(some_count(), scale_.entries / 4); k > 0; --k) {
    const auto place = some_place();
    const double x = some_value();
    call([&] {
      return GrB_Matrix_assign_FP64(now_.A, nullptr, op, x, &place.first, 1, &place.second, 1,
                                    nullptr);
    });

    const auto [old, is_new] = now_.entries.emplace(place, x);
    if (!is_new) old->second += subtracts ? -x : x;
  }
}

void ChangingGraph::accumulate() {
  const bool subtracts = random_.chance(0.3);
  const GrB_BinaryOp op = subtracts ? GrB_MINUS_FP64 : GrB_PLUS_FP64;

  for (Index batches = 1 + random_.below(4); batches > 0; --batches) {
    const Entries batch = some_entries();
    const Matrix B = matrix_with(batch, now_.nrows, now_.ncols);
    const Index way = random_.below(4);
    const GrB_Matrix A = now_.A;

    call([&] {
      if (way == 0) return GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, op, B, A, nullptr);
      if (way == 1) return GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, op, A, B, nullptr);
      return GrB_Matrix_assign(A, nullptr, op, B, GrB_ALL, now_.nrows, GrB_ALL, now_.ncols,
                               nullptr);
    });

    for (const auto& [place, x] : batch) {
      const auto [old, is_new] = now_.entries.emplace(place, x);
      const double difference = way == 0 ? x - old->second : old->second - x;
      if (!is_new) old->second = subtracts ? difference : old->second + x;
    }
  }
}

void ChangingGraph::write_through_mask() {
  const Entries places = some_entries();
  Entries given;
  const double share_given = random_.one_of({0.0, 0.5, 1.0});
  for (const auto& entry : places) {
    if (random_.chance(share_given)) given.insert(entry);
  }

  const Matrix M = matrix_with(places, now_.nrows, now_.ncols);
  const Matrix B = matrix_with(given, now_.nrows, now_.ncols);
  const bool copies_itself = given.empty() && random_.chance(0.5);
  call([&] {
    if (copies_itself) return GrB_transpose(now_.A, M, nullptr, now_.A, GrB_DESC_RSCT0);
    return GrB_Matrix_assign(now_.A, M, nullptr, B, GrB_ALL, now_.nrows, GrB_ALL, now_.ncols,
                             GrB_DESC_S);
  });

  for (const auto& entry : places) now_.entries.erase(entry.first);
  now_.entries.merge(given);
}

void ChangingGraph::assign_block() {
  const Index top = some_place().first;
  const Index left = random_.chance(0.7) ? 0 : random_.below(now_.ncols);
  const Index height = std::min(now_.nrows - top, 1 + random_.below(8));
  const Index widest = random_.one_of({now_.ncols - left, std::min<Index>(now_.ncols - left, 20)});
  const Index width = random_.chance(0.7) ? widest : 1 + random_.below(widest);

  Entries block;
  for (Index k = some_count() - 1; k > 0; --k)
    block[{random_.below(height), random_.below(width)}] = some_value();

  const Matrix B = matrix_with(block, height, width);
  const Index rows[] = {top, top + height - 1};
  const Index columns[] = {left, left + width - 1};
  call([&] {
    return GrB_Matrix_assign(now_.A, nullptr, nullptr, B, rows, GxB_RANGE, columns, GxB_RANGE,
                             nullptr);
  });

  for (Index i = top; i < top + height; ++i) {
    now_.entries.erase(now_.entries.lower_bound({i, left}),
                       now_.entries.lower_bound({i, left + width}));
  }
  for (const auto& [place, x] : block) now_.entries[{top + place.first, left + place.second}] = x;
}

void ChangingGraph::assign_column() {
  const Index j = some_place().second;
  Entries column;
  for (Index k = random_.below(4); k > 0; --k) column[{some_place().first, j}] = some_value();

  Items items;
  for (const auto& [place, x] : column) items.push_back({place.first, x});
  const Vector u = vector_of(GrB_FP64, now_.nrows, items);
  call(
      [&] { return GrB_Col_assign(now_.A, nullptr, nullptr, u, GrB_ALL, now_.nrows, j, nullptr); });

  std::erase_if(now_.entries, [&](const auto& entry) { return entry.first.second == j; });
  now_.entries.merge(column);
}

void ChangingGraph::resize() {
  const auto changed = [&](Index size) {
    return size == 1 && random_.chance(0.9) ? 1 : size + random_.below(12) - (size > 2 ? 1 : 0);
  };
  const Index nrows = changed(now_.nrows);
  const Index ncols = changed(now_.ncols);
  call([&] { return GrB_Matrix_resize(now_.A, nrows, ncols); });

  now_.nrows = nrows;
  now_.ncols = ncols;
  std::erase_if(now_.entries, [&](const auto& entry) {
    return entry.first.first >= nrows || entry.first.second >= ncols;
  });
}

// Either may be the one that goes on.
void ChangingGraph::copy() {
  if (copies_.size() == 2) {
    EXPECT_TRUE(has(copies_[0].A, listed(copies_[0].entries)));
    copies_.erase(copies_.begin());
    if (random_.chance(0.5)) return copies_.clear();
  }

  Version other{{}, now_.nrows, now_.ncols, now_.entries};
  call([&] { return GrB_Matrix_dup(other.A.place(), now_.A); });
  copies_.push_back(std::move(other));
  if (random_.chance(0.5)) std::swap(now_, copies_[random_.below(copies_.size())]);
}

void ChangingGraph::read_elements() {
  for (int k = 0; k < 3; ++k) {
    const auto place = some_place();
    double x = -1e9;
    call([&] {
      const GrB_Info info = GrB_Matrix_extractElement_FP64(&x, now_.A, place.first, place.second);
      return info == GrB_NO_VALUE ? GrB_SUCCESS : info;
    });
    EXPECT_EQ(x, now_.entries.contains(place) ? now_.entries[place] : -1e9);
  }

  Index count = 0;
  call([&] { return GrB_Matrix_nvals(&count, now_.A); });
  EXPECT_EQ(count, now_.entries.size());
}

void ChangingGraph::read_row() {
  const Index i = some_place().first;
  const Vector row = vector_of(GrB_FP64, now_.ncols);
  const Vector frontier = vector_of(GrB_FP64, now_.nrows, {{i, 1}});
  const bool hops = random_.chance(0.5);

  call([&] {
    return hops ? GrB_vxm(row, nullptr, nullptr, GrB_MAX_SECOND_SEMIRING_FP64, frontier, now_.A,
                          nullptr)
                : GrB_Col_extract(row, nullptr, nullptr, now_.A, GrB_ALL, now_.ncols, i,
                                  GrB_DESC_T0);
  });

  Items expected;
  for (auto at = now_.entries.lower_bound({i, 0}); at != now_.entries.lower_bound({i + 1, 0}); ++at)
    expected.push_back({at->first.second, at->second});
  EXPECT_TRUE(has(row, expected));
}

// The answers hold after a wait too.
void ChangingGraph::ask_about_storage() {
  size_t bytes = 0;
  int32_t layout = 0;
  int32_t is_iso = 0;
  call([&] { return GxB_Matrix_memoryUsage(&bytes, now_.A); });
  call([&] { return GrB_Matrix_get_INT32(now_.A, &layout, GxB_SPARSITY_STATUS); });
  call([&] { return GrB_Matrix_get_INT32(now_.A, &is_iso, GxB_ISO); });

  const Matrix waited = copy_of(now_.A);
  finish(waited);
  EXPECT_EQ(layout, field_of(waited, GxB_SPARSITY_STATUS));
  if (is_iso == 0 || now_.entries.empty()) return;

  EXPECT_EQ(field_of(waited, GxB_ISO), 1);
  for (const auto& entry : now_.entries) ASSERT_EQ(entry.second, now_.entries.begin()->second);
}

void ChangingGraph::wait() {
  call([&] { return GrB_Matrix_wait(now_.A, GrB_MATERIALIZE); });
  EXPECT_EQ(field_of(now_.A, GxB_WILL_WAIT), 0);
}

void ChangingGraph::step() {
  using Self = ChangingGraph;
  if (random_.chance(0.02)) has_one_value_ = false;

  (this->*random_.one_of({&Self::write_singly, &Self::write_singly, &Self::write_singly,
                          &Self::write_in_order, &Self::accumulate_singly, &Self::assign_column,
                          &Self::accumulate, &Self::accumulate, &Self::write_through_mask,
                          &Self::assign_block, &Self::assign_block, &Self::resize, &Self::copy,
                          &Self::read_elements, &Self::read_row, &Self::ask_about_storage,
                          &Self::wait}))();
}

void ChangingGraph::check_all() {
  wait();
  EXPECT_TRUE(has(now_.A, listed(now_.entries)));
  for (const Version& other : copies_) EXPECT_TRUE(has(other.A, listed(other.entries)));
}

}  // namespace support::plain

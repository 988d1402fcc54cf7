// A matrix that changes at random, beside a plain map of its entries.

#pragma once

#include <functional>
#include <map>

#include "support/plain.hpp"
#include "support/random.hpp"

namespace support::plain {

class ChangingGraph {
 public:
  // Makes a call that may run out of memory, with a check for what that leaves behind.
  using Caller =
      std::function<void(const std::function<GrB_Info()>&, const std::function<void()>&)>;

  struct Scale {
    Index entries;  // at the start
    Index burst;    // the most writes of one step
  };

  // Its shape, its storage and whether it starts iso are drawn too.
  ChangingGraph(Random& random, Scale scale, Caller caller);

  // A write, a read or a copy.
  void step();

  // Compares all entries, of it and of the copies that were made on the way.
  void check_all();

 private:
  using Entries = std::map<std::pair<Index, Index>, double>;

  struct Version {
    Matrix A;
    Index nrows;
    Index ncols;
    Entries entries;
  };

  void call(const std::function<GrB_Info()>& body);
  Index some_count();
  double some_value();
  std::pair<Index, Index> some_place();
  Entries some_entries();
  Matrix matrix_with(const Entries& entries, Index nrows, Index ncols);

  void write_singly();
  void write_in_order();
  void accumulate_singly();
  void accumulate();
  void write_through_mask();
  void assign_block();
  void assign_column();
  void resize();
  void copy();

  void read_elements();
  void read_row();
  void ask_about_storage();
  void wait();

  Random& random_;
  Scale scale_;
  Caller caller_;
  Version now_;
  std::vector<Version> copies_;
  bool has_one_value_;
};

}  // namespace support::plain

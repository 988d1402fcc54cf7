// Small operands that fit an operation of the catalogue, the same each time that they are made.

#pragma once

#include "support/catalogue.hpp"

namespace support::plain {

enum class Scale {
  square,  // so that any matrix may be transposed, or stand for another
  oblong,  // no two letters have the same length
  huge     // the entries of `square`, spread over dimensions of 2^60
};

// The length of a dimension, and where the k-th index of the small one lies in it.
Index length_of(char letter, Scale scale);
Index spread(Index k, char letter, Scale scale);

struct Look {
  Scale scale = Scale::square;
  Storage storage = {};  // B is held the other way round, and GxB_FULL gets every entry
  bool iso = false;
  bool unmerged = false;  // the first entry goes in last, by setElement
};

// Each layout, and then iso values, unmerged updates and huge dimensions.
const std::vector<Look>& each_look();
std::string name_of(const Look& look);

// An empty scalar, vector or matrix, for no, one or two dimensions.
Matrix object_of(GrB_Type type, const std::vector<Index>& dimensions, Storage storage = {});
std::vector<Index> dimensions_of(const char* shape, Scale scale);

// How an operation writes its result.
struct Manner {
  const char* name;
  bool masked = false;
  GrB_BinaryOp accum = nullptr;
  GrB_Descriptor desc = nullptr;
  Handle Arguments::*alias = nullptr;  // the output takes this role too, if it has the right shape
};

const std::vector<Manner>& each_manner();

class Operands {
 public:
  Operands(const Operation& operation, const Look& look, const Manner& manner);

  // The entries that the object in a role starts with.
  Tuples entries(size_t role) const;

  // Whether the output took this role too.
  bool is_output(size_t role) const {
    return (arguments.*roles[role]).matrix == arguments.C.matrix;
  }

  std::array<Matrix, 4> objects;
  Arguments arguments;

 private:
  void make(size_t role);

  const Operation& operation_;
  Look look_;
  Scalar scalar_;
  std::vector<Index> rows_;
  std::vector<Index> columns_;
};

}  // namespace support::plain

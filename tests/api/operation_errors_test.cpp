// Every operation refuses every kind of wrong argument, with the facts, and changes nothing.

#include <algorithm>

#include "support/heap.hpp"
#include "support/operands.hpp"

namespace support::plain {
namespace {

using Facts = std::vector<std::string>;

// A call that would be right, for a test to spoil one argument of.
class RightCall {
 public:
  explicit RightCall(const Operation& entry)
      : operation(entry),
        operands_(entry, {.scale = Scale::oblong}, {"masked", true}),
        trace_(__FILE__, __LINE__, entry.name) {}

  Arguments arguments() const { return operands_.arguments; }
  bool takes(Takes what) const { return (operation.takes & what) != 0; }

  template <class Member, class Value>
  Arguments with(Member Arguments::*member, const Value& value) const {
    Arguments spoiled = arguments();
    spoiled.*member = Member{value};
    return spoiled;
  }

  testing::AssertionResult refuses(const Arguments& spoiled, GrB_Info code, Facts facts) const {
    const GrB_Info info = operation.call(spoiled);
    if (info != code) return testing::AssertionFailure() << "got " << info << ", not " << code;

    const std::string text = tessera_last_error();
    facts.emplace_back(operation.name);
    for (const std::string& fact : facts) {
      if (auto found = contains(text, fact); !found) return found;
    }

    const char* kept = nullptr;
    if (GrB_Matrix_error(&kept, spoiled.C) == GrB_SUCCESS && kept != text) {
      return testing::AssertionFailure() << "GrB_error gives \"" << kept << '"';
    }
    return has(operands_.objects[0], operands_.entries(0));
  }

  // Calls check(role, dimensions) for each scalar, vector and matrix.
  template <class Check>
  void for_each_role(const Check& check) const {
    for (size_t role = 0; role < roles.size(); ++role) {
      SCOPED_TRACE(role_names[role]);
      const char* shape = operation.shapes[role];
      if (shape != nullptr) check(role, dimensions_of(shape, Scale::oblong));
    }
  }

  const Operation& operation;

 private:
  Operands operands_;
  testing::ScopedTrace trace_;
};

using OperationErrors = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OperationErrors, testing::Values("blocking", "deferred"),
                         parameter_name);

TEST_P(OperationErrors, TheUnspoiledCallsSucceed) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    EXPECT_EQ(operation.call(call.arguments()), GrB_SUCCESS) << tessera_last_error();
  }
}

TEST_P(OperationErrors, ANullArgument) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    const auto expect_refused = [&](const Arguments& spoiled) {
      EXPECT_TRUE(call.refuses(spoiled, GrB_NULL_POINTER, {"NULL"}));
    };

    call.for_each_role([&](size_t role, const auto& /*dimensions*/) {
      if (roles[role] != &Arguments::M) expect_refused(call.with(roles[role], nullptr));
    });

    const Operators none = {nullptr, nullptr, nullptr, nullptr, nullptr};
    if (call.takes(an_operator)) expect_refused(call.with(&Arguments::op, none));
    if (call.takes(a_scalar_object)) expect_refused(call.with(&Arguments::constant, nullptr));
    if (call.takes(a_row_list)) expect_refused(call.with(&Arguments::rows, nullptr));
    if (call.takes(a_column_list)) expect_refused(call.with(&Arguments::columns, nullptr));
  }
}

// Converts to any handle, and points to memory that no call has made into an object.
struct Unmade {
  template <class Object>
  operator Object*() const {
    static uint64_t zeros[128];
    return reinterpret_cast<Object*>(zeros);
  }
};

TEST_P(OperationErrors, AnObjectThatWasNeverMade) {
  const Unmade unmade;
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    const auto expect_refused = [&](const Arguments& spoiled) {
      EXPECT_TRUE(call.refuses(spoiled, GrB_UNINITIALIZED_OBJECT, {"never made"}));
    };

    call.for_each_role([&](size_t role, const auto& /*dimensions*/) {
      expect_refused(call.with(roles[role], GrB_Matrix{unmade}));
    });
    expect_refused(call.with(&Arguments::accum, unmade));
    expect_refused(call.with(&Arguments::desc, unmade));

    const Operators all = {unmade, unmade, unmade, unmade, unmade};
    if (call.takes(an_operator)) expect_refused(call.with(&Arguments::op, all));
    if (call.takes(a_scalar_object))
      expect_refused(call.with(&Arguments::constant, GrB_Scalar{unmade}));
  }
}

// Whether any other argument says what that dimension has to be.
bool is_bound(char letter, const Operation& operation) {
  std::string letters = "rcpqstrcpqst";
  for (const char* shape : operation.shapes) letters += shape != nullptr ? shape : "";
  return std::count(letters.begin(), letters.end(), letter) > 1;
}

TEST_P(OperationErrors, AWrongDimension) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    call.for_each_role([&](size_t role, const std::vector<Index>& right) {
      for (size_t k = 0; k < right.size(); ++k) {
        const char letter = operation.shapes[role][k];
        if (!is_bound(letter, operation)) continue;

        std::vector<Index> wrong = right;
        wrong[k] *= 100;
        const Matrix object = object_of(GrB_FP64, wrong);

        // Of a Kronecker product, the result's shape is given rather than its factor's.
        const bool is_factor = letter == 'p' || letter == 'q' || letter == 's' || letter == 't';
        const Index length = !is_factor ? right[k] : length_of(k == 0 ? 'm' : 'n', Scale::oblong);
        EXPECT_TRUE(call.refuses(
            call.with(roles[role], GrB_Matrix{object}), GrB_DIMENSION_MISMATCH,
            {"Dimensions not compatible", std::to_string(length), std::to_string(100 * length)}));
      }
    });
  }
}

TEST_P(OperationErrors, AListOfTheWrongLength) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    if (operation.shapes[2] == nullptr) continue;  // a scalar fits any list

    if (call.takes(a_row_list)) {
      EXPECT_TRUE(
          call.refuses(call.with(&Arguments::nrows, 3U), GrB_DIMENSION_MISMATCH, {"3", "4"}));
    }
    if (call.takes(a_column_list)) {
      EXPECT_TRUE(
          call.refuses(call.with(&Arguments::ncols, 5U), GrB_DIMENSION_MISMATCH, {"5", "6"}));
    }
  }
}

// The operands are 14 by 15.
TEST_P(OperationErrors, AnIndexPastTheEnd) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    for (const Index excess : {Index{0}, Index{1} << 32, UINT64_MAX - 15}) {
      const Index rows[] = {0, 1, 2, 14 + excess};
      const Index columns[] = {15 + excess, 0, 1, 2, 3, 4};
      const Facts row_facts = {std::to_string(rows[3]), "14"};
      const Facts column_facts = {std::to_string(columns[0]), "15"};

      if (call.takes(a_row_list)) {
        EXPECT_TRUE(
            call.refuses(call.with(&Arguments::rows, rows), GrB_INDEX_OUT_OF_BOUNDS, row_facts));
      }
      if (call.takes(a_column_list)) {
        EXPECT_TRUE(call.refuses(call.with(&Arguments::columns, columns), GrB_INDEX_OUT_OF_BOUNDS,
                                 column_facts));
      }
      if (call.takes(a_row)) {
        EXPECT_TRUE(call.refuses(call.with(&Arguments::i, rows[3]), GrB_INVALID_INDEX, row_facts));
      }
      if (call.takes(a_column)) {
        EXPECT_TRUE(
            call.refuses(call.with(&Arguments::j, columns[0]), GrB_INVALID_INDEX, column_facts));
      }
    }
  }
}

TEST_P(OperationErrors, AUserTypeAmongBuiltInOnes) {
  UserType type;
  must(GrB_Type_new(type.place(), sizeof(double)));
  const UserOperators user(type);

  Scalar scalar;
  double two = 2;
  must(GrB_Scalar_new(scalar.place(), type));
  must(GrB_Scalar_setElement_UDT(scalar, &two));

  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    const auto expect_refused = [&](const Arguments& spoiled, const char* other_type) {
      EXPECT_TRUE(call.refuses(spoiled, GrB_DOMAIN_MISMATCH, {"user-defined", other_type}));
    };

    call.for_each_role([&](size_t role, const std::vector<Index>& dimensions) {
      const Matrix object = object_of(type, dimensions);
      expect_refused(call.with(roles[role], GrB_Matrix{object}), "GrB_");
    });
    expect_refused(call.with(&Arguments::accum, user.handles().binary), "GrB_FP64");

    if (call.takes(an_operator) && !operation.needs_predefined_operator()) {
      expect_refused(call.with(&Arguments::op, user.handles()), "GrB_FP64");
    }
    if (call.takes(a_scalar_object)) {
      expect_refused(call.with(&Arguments::constant, GrB_Scalar{scalar}), "GrB_FP64");
    }
  }
}

TEST_P(OperationErrors, AnOperatorThatCannotServe) {
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    EXPECT_TRUE(call.refuses(call.with(&Arguments::accum, GxB_FIRSTI_INT64), GrB_DOMAIN_MISMATCH,
                             {"accumulator", "positional"}));

    if (operation.needs_predefined_operator()) {
      const Operators minus = {.binary = GrB_MINUS_FP64};
      EXPECT_TRUE(call.refuses(call.with(&Arguments::op, minus), GrB_NOT_IMPLEMENTED, {"monoid"}));
    }
  }
}

TEST_P(OperationErrors, AScalarWithoutAValueForAnOperator) {
  const Scalar empty = scalar_of(GrB_FP64);
  for (const Operation& operation : operations()) {
    const RightCall call(operation);
    if (!call.takes(a_scalar_object) || !call.takes(an_operator)) continue;
    EXPECT_TRUE(call.refuses(call.with(&Arguments::constant, GrB_Scalar{empty}), GrB_EMPTY_OBJECT,
                             {"no value"}));
  }
}

}  // namespace
}  // namespace support::plain

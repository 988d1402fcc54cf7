#include <algorithm>

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using ErrorTexts = Library;

TEST_F(ErrorTexts, ReadersThatFailTogetherKeepEachOthersTexts) {
  const Matrix A = matrix_of(GrB_FP64, 2, 2);

  together([&](int thread) {
    std::vector<std::pair<const char*, std::string>> kept;
    for (Index i = 2; i < 200; ++i) {
      const char* text = nullptr;
      EXPECT_EQ(GxB_Matrix_isStoredElement(A, i, thread), GrB_INVALID_INDEX);
      must(GrB_Matrix_error(&text, A));
      kept.emplace_back(text, text);
    }
    EXPECT_TRUE(std::ranges::all_of(kept, [](const auto& one) { return one.first == one.second; }));
  });
}

}  // namespace
}  // namespace support::plain

// Any allocation of an extension may fail: nothing is lost or leaked, and a retry succeeds.

#include "support/packed.hpp"
#include "support/plain.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

const Tuples start = {{0, 1, 5}, {0, 3, 2}, {2, 0, 3}};

class OutOfMemoryInExtensions : public MeteredInEachMode {
 protected:
  // Runs the program on a 3x4 matrix with those entries, and a twin that may share its arrays.
  static void on_each_subject(const std::function<void(Shortage&, GrB_Matrix)>& program) {
    for (const Storage storage :
         {Storage{GxB_HYPERSPARSE, true}, Storage{GxB_SPARSE}, Storage{GxB_BITMAP}}) {
      SCOPED_TRACE(name_of(storage));
      fail_each_allocation([&](Shortage& shortage) {
        const Matrix A = matrix_of(GrB_FP64, 3, 4, start, storage);
        const Matrix twin = storage.by_column ? copy_of(A) : matrix_of(GrB_FP64, 3, 4, start);
        program(shortage, A);
        EXPECT_TRUE(has(twin, start));
      });
      if (has_threads()) return;
    }
  }

  static void change(Shortage& shortage, GrB_Matrix A, const std::function<GrB_Info()>& call,
                     const Tuples& after) {
    shortage.survive(call, [&] { EXPECT_TRUE(has(A, start)); });
    shortage.survive([&] { return GrB_Matrix_wait(A, GrB_MATERIALIZE); });
    EXPECT_TRUE(has(A, after));
  }
};
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryInExtensions, shortage_modes(), parameter_name);

TEST_P(OutOfMemoryInExtensions, UnpackAndPack) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    Packed arrays(GxB_HYPERSPARSE, false);
    change(shortage, A, [&] { return arrays.unpack(A, false); }, {});

    arrays.jumbled = true;
    shortage.survive([&] { return arrays.pack(A); }, [&] { EXPECT_NE(arrays.x, nullptr); });
    EXPECT_TRUE(has(A, start));
  });
}

TEST_P(OutOfMemoryInExtensions, UnloadAndLoad) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    Container c;
    shortage.survive([&] { return GxB_Container_new(c.place()); });
    change(shortage, A, [&] { return GxB_unload_Matrix_into_Container(A, c, nullptr); }, {});
    shortage.survive([&] { return GxB_load_Matrix_from_Container(A, c, nullptr); });
    EXPECT_TRUE(has(A, start));
  });
}

TEST_P(OutOfMemoryInExtensions, SplitAndConcat) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Index height = 3;
    const Index widths[] = {2, 2};
    GrB_Matrix tiles[2];
    shortage.survive([&] { return GxB_Matrix_split(tiles, 1, 2, &height, widths, A, nullptr); },
                     [&] { EXPECT_EQ(tiles[0], nullptr); });

    std::swap(tiles[0], tiles[1]);
    change(shortage, A, [&] { return GxB_Matrix_concat(A, tiles, 1, 2, nullptr); },
           {{0, 1, 2}, {0, 3, 5}, {2, 2, 3}});
    for (GrB_Matrix& tile : tiles) GrB_Matrix_free(&tile);
  });
}

TEST_P(OutOfMemoryInExtensions, ReshapeSortUnionAndSubassign) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    change(shortage, A, [&] { return GxB_Matrix_reshape(A, false, 2, 6, nullptr); },
           {{0, 1, 5}, {0, 3, 2}, {1, 2, 3}});
  });

  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Matrix P = matrix_of(GrB_INT64, 3, 4);
    change(shortage, A, [&] { return GxB_Matrix_sort(A, P, GrB_LT_FP32, A, nullptr); },
           {{0, 0, 2}, {0, 1, 5}, {2, 0, 3}});
  });

  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Matrix B = matrix_of(GrB_INT8, 3, 4, {{1, 1, 4}});
    const Scalar one = scalar_of(GrB_FP64, 1);
    const auto call = [&] {
      return GxB_Matrix_eWiseUnion(A, nullptr, nullptr, GrB_MINUS_FP64, A, one, B, one, nullptr);
    };
    change(shortage, A, call, {{0, 1, 4}, {0, 3, 1}, {1, 1, -3}, {2, 0, 2}});
  });

  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Vector list = vector_of(GrB_INT8, 2, {{0, 3}, {1, 0}});
    const auto call = [&] {
      return GxB_Row_subassign_Vector(A, list, nullptr, list, 0, list, GrB_DESC_R);
    };
    change(shortage, A, call, {{0, 1, 5}, {0, 3, 3}, {2, 0, 3}});
  });
}

TEST_P(OutOfMemoryInExtensions, TuplesInVectorsAndCompressedBlobs) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Vector i = vector_of(GrB_BOOL, 1);
    const Vector j = vector_of(GrB_BOOL, 1);
    const Vector x = vector_of(GrB_BOOL, 1);
    shortage.survive([&] { return GxB_Matrix_extractTuples_Vector(i, j, x, A, nullptr); },
                     [&] { EXPECT_EQ(count_of(i) + count_of(j) + count_of(x), 0); });

    const Matrix B = matrix_of(GrB_FP64, 3, 4);
    shortage.survive([&] { return GxB_Matrix_build_Vector(B, i, j, x, nullptr, nullptr); });
    EXPECT_TRUE(has(B, start));
  });

  fail_each_allocation([&](Shortage& shortage) {
    const Vector v = ramp(100);
    void* blob = nullptr;
    Index size = 0;
    Vector w;
    shortage.survive([&] { return GxB_Vector_serialize(&blob, &size, v, nullptr); });
    shortage.survive(
        [&] { return GxB_Vector_deserialize(w.place(), nullptr, blob, size, nullptr); });
    EXPECT_EQ(total_of(w), 4950);
    client_free(blob);
  });
}

TEST_P(OutOfMemoryInExtensions, NewObjects) {
  const Scalar theta = scalar_of(GrB_INT8, 1);
  finish(as_matrix(reinterpret_cast<GrB_Vector>(GrB_Scalar{theta})));
  const auto function = [](void*, const void*, Index, Index, const void*, Index, Index,
                           const void*) {};

  fail_each_allocation([&](Shortage& shortage) {
    IndexBinaryOp unbound;
    BinaryOp op;
    Monoid monoid;
    Context context;
    shortage.survive([&] {
      return GxB_IndexBinaryOp_new(unbound.place(), function, GrB_BOOL, GrB_BOOL, GrB_BOOL,
                                   GrB_BOOL, "f", "source");
    });
    shortage.survive([&] { return GxB_BinaryOp_new_IndexOp(op.place(), unbound, theta); });
    shortage.survive(
        [&] { return GxB_Monoid_terminal_new_INT8(monoid.place(), GrB_MAX_INT8, 0, 9); });
    shortage.survive([&] { return GxB_Context_new(context.place()); });
  });
}

}  // namespace
}  // namespace support::plain

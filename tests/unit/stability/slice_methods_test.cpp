#include "stability/slice_methods.hpp"

#include <gmock/gmock.h>

#include <numbers>

namespace talus {
namespace {

const double tan_friction = std::tan(25 * std::numbers::pi / 180);

/// A 45 degree face 10 m high, on a plane through its toe at 30 degrees. `facing` is 1 or -1.
std::vector<Slice> wedge(double facing) {
  constexpr int count = 400;
  const double length = 10 * std::numbers::sqrt3;
  std::vector<Slice> slices;
  for (int i = 0; i < count; ++i) {
    const double start = (facing > 0 ? i : i - count) * length / count;
    const auto base = [](double x) { return Vec3{x, std::abs(x) / std::numbers::sqrt3}; };
    const Vec3 middle = base(start + length / count / 2);
    Slice& slice =
        slices.emplace_back(Slice{base(start), base(start + length / count), 1e4 * 20 / count, tan_friction});
    slice.add_load({0, -2e4 * (std::min(std::abs(middle[0]), 10.0) - middle[1]) * length / count}, middle);
  }
  return slices;
}

TEST(SliceMethods, GiveTheClosedFormOfAWedgeEitherWay) {
  using enum SliceMethod;
  for (const SliceMethod method : {janbu, spencer, morgenstern_price}) {
    for (const double facing : {1, -1})
      EXPECT_NEAR(balance_slices(wedge(facing), method, {}).value_or(SliceBalance()).factor, 1.35408, 1e-4);
  }
  EXPECT_NEAR(balance_slices(wedge(-1), spencer, {}).value_or(SliceBalance()).interslice_ratio, 1 / std::numbers::sqrt3,
              1e-6);
}

TEST(SliceMethods, FindNoFactorWhereNothingDrives) {
  Slice block{{0, 0}, {1, 0}, 1e3, 0.5};
  block.add_load({0, -1e4}, {0.5, 0.5});
  EXPECT_FALSE(balance_slices({block}, SliceMethod::janbu, {}));
}

}  // namespace
}  // namespace talus

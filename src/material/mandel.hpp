#pragma once

#include <numbers>

#include "talus/base/vec3.hpp"

namespace talus {

/// A symmetric tensor as a vector: xx, yy, zz, and then xy, yz, xz times the root of 2, so that dot products agree.
struct Mandel {
  std::array<double, 6> parts{};

  static constexpr Mandel identity() { return {{1, 1, 1, 0, 0, 0}}; }

  static constexpr Mandel unit(int index) {
    Mandel unit;
    unit[index] = 1;
    return unit;
  }

  /// Of the symmetric part.
  static constexpr Mandel of(const Tensor& a) {
    constexpr double half = std::numbers::sqrt2 / 2;
    return {{a[0][0], a[1][1], a[2][2], half * (a[0][1] + a[1][0]), half * (a[1][2] + a[2][1]),
             half * (a[0][2] + a[2][0])}};
  }

  constexpr Tensor tensor() const {
    const Vec3 shear = Vec3{parts[3], parts[4], parts[5]} / std::numbers::sqrt2;
    return {
        {Vec3{parts[0], shear[0], shear[2]}, Vec3{shear[0], parts[1], shear[1]}, Vec3{shear[2], shear[1], parts[2]}}};
  }

  constexpr double& operator[](int index) { return parts[index]; }
  constexpr double operator[](int index) const { return parts[index]; }

  constexpr Mandel& operator+=(const Mandel& other) {
    for (int i = 0; i < 6; ++i) parts[i] += other.parts[i];
    return *this;
  }

  friend constexpr Mandel operator*(double factor, Mandel a) {
    for (double& part : a.parts) part *= factor;
    return a;
  }
  friend constexpr Mandel operator+(Mandel a, const Mandel& b) { return a += b; }
  friend constexpr Mandel operator-(Mandel a, const Mandel& b) { return a += -1 * b; }
};

constexpr double dot(const Mandel& a, const Mandel& b) {
  return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]) + (a[4] * b[4] + a[5] * b[5]);
}

inline double norm(const Mandel& a) { return std::sqrt(dot(a, a)); }

constexpr double trace(const Mandel& a) { return a[0] + a[1] + a[2]; }

/// A linear map between symmetric tensors, by columns.
struct MandelMatrix {
  std::array<Mandel, 6> columns{};

  friend constexpr Mandel operator*(const MandelMatrix& a, const Mandel& x) {
    Mandel product;
    for (int i = 0; i < 6; ++i) product += x[i] * a.columns[i];
    return product;
  }
};

}  // namespace talus

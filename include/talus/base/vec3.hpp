#pragma once

#include <array>
#include <cmath>

namespace talus {

/// A point or a vector. 2D models use x and y, and leave z at 0.
struct Vec3 {
  std::array<double, 3> components{};

  constexpr Vec3() = default;
  constexpr Vec3(double x, double y, double z = 0) : components{x, y, z} {}

  static constexpr Vec3 axis(int index) {
    Vec3 unit;
    unit[index] = 1;
    return unit;
  }

  constexpr double& operator[](int index) { return components[index]; }
  constexpr double operator[](int index) const { return components[index]; }
  constexpr Vec3& operator+=(const Vec3& other) { return *this = *this + other; }
  constexpr Vec3& operator-=(const Vec3& other) { return *this = *this - other; }

  friend constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
  friend constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
  friend constexpr Vec3 operator-(const Vec3& a) { return {-a[0], -a[1], -a[2]}; }
  friend constexpr Vec3 operator*(double s, const Vec3& a) { return {s * a[0], s * a[1], s * a[2]}; }
  friend constexpr Vec3 operator/(const Vec3& a, double s) { return {a[0] / s, a[1] / s, a[2] / s}; }
  friend constexpr bool operator==(const Vec3& a, const Vec3& b) { return a.components == b.components; }
  friend constexpr bool operator<(const Vec3& a, const Vec3& b) { return a.components < b.components; }
};

constexpr double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }

/// A second-order tensor, by rows.
struct Tensor {
  std::array<Vec3, 3> rows{};

  static constexpr Tensor identity() { return {{Vec3::axis(0), Vec3::axis(1), Vec3::axis(2)}}; }

  constexpr Vec3& operator[](int row) { return rows[row]; }
  constexpr const Vec3& operator[](int row) const { return rows[row]; }
  constexpr Tensor& operator+=(const Tensor& other) { return *this = *this + other; }

  friend constexpr Tensor operator+(const Tensor& a, const Tensor& b) {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
  }
  friend constexpr Tensor operator*(double s, const Tensor& a) { return {{s * a[0], s * a[1], s * a[2]}}; }
  friend constexpr Vec3 operator*(const Tensor& a, const Vec3& v) { return {dot(a[0], v), dot(a[1], v), dot(a[2], v)}; }
};

constexpr Tensor outer(const Vec3& a, const Vec3& b) { return {{a[0] * b, a[1] * b, a[2] * b}}; }

constexpr Tensor transpose(const Tensor& a) {
  return {{Vec3{a[0][0], a[1][0], a[2][0]}, Vec3{a[0][1], a[1][1], a[2][1]}, Vec3{a[0][2], a[1][2], a[2][2]}}};
}

constexpr Tensor operator*(const Tensor& a, const Tensor& b) {
  const Tensor columns = transpose(b);
  return {{columns * a[0], columns * a[1], columns * a[2]}};
}

constexpr double trace(const Tensor& a) { return a[0][0] + a[1][1] + a[2][2]; }

}  // namespace talus

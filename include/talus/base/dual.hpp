#pragma once

#include <array>
#include <cmath>

namespace talus {

/// A number with its derivatives with respect to N variables.
template <int N>
struct Dual {
  double value = 0;
  std::array<double, N> slope{};

  constexpr Dual() = default;
  constexpr Dual(double constant) : value(constant) {}

  /// A function of the variable `index` alone.
  static constexpr Dual of(int index, double value, double derivative = 1) {
    Dual result(value);
    result.slope[index] = derivative;
    return result;
  }

  /// f(this), from the value and the derivative of f here.
  constexpr Dual chain(double f, double derivative) const {
    Dual result(f);
    for (int i = 0; i < N; ++i) result.slope[i] = derivative * slope[i];
    return result;
  }

  constexpr Dual& operator+=(const Dual& other) {
    value += other.value;
    for (int i = 0; i < N; ++i) slope[i] += other.slope[i];
    return *this;
  }
  constexpr Dual& operator-=(const Dual& other) { return *this += -other; }

  friend constexpr Dual operator-(const Dual& a) { return a.chain(-a.value, -1); }
  friend constexpr Dual operator+(Dual a, const Dual& b) { return a += b; }
  friend constexpr Dual operator-(Dual a, const Dual& b) { return a -= b; }
  friend constexpr Dual operator*(double a, const Dual& b) { return b.chain(a * b.value, a); }
  friend constexpr Dual operator*(const Dual& a, double b) { return b * a; }
  friend constexpr Dual operator*(const Dual& a, const Dual& b) {
    return a.chain(a.value * b.value, b.value) + b.chain(0, a.value);
  }
  friend constexpr Dual operator/(const Dual& a, const Dual& b) {
    const double quotient = a.value / b.value;
    return a.chain(quotient, 1 / b.value) + b.chain(0, -quotient / b.value);
  }

  friend Dual exp(const Dual& a) { return a.chain(std::exp(a.value), std::exp(a.value)); }
  friend Dual expm1(const Dual& a) { return a.chain(std::expm1(a.value), std::exp(a.value)); }
  friend Dual log(const Dual& a) { return a.chain(std::log(a.value), 1 / a.value); }
  friend Dual log1p(const Dual& a) { return a.chain(std::log1p(a.value), 1 / (1 + a.value)); }
  /// For a positive base.
  friend Dual pow(const Dual& a, double exponent) {
    const double power = std::pow(a.value, exponent);
    return a.chain(power, exponent * power / a.value);
  }
  friend constexpr Dual max(const Dual& a, const Dual& b) { return b.value > a.value ? b : a; }
};

}  // namespace talus

#pragma once

#include "cover/painting.hpp"

namespace talus {

/// The ground of a 2D model as upright strips, in each of which all layers are straight. Points are local.
class Section {
 public:
  struct Line {
    double at_zero;
    double slope;

    double at(double x) const { return at_zero + slope * x; }
  };

  struct Layer {
    int region;
    Line bottom;
    Line top;
  };

  struct Strip {
    double left;
    double right;
    /// Rising.
    std::vector<Layer> layers;
  };

  /// A straight part of a slip surface, in one strip and one region.
  struct Base {
    Vec3 from;
    Vec3 to;
    const Strip* strip;
    /// -1 out of the ground.
    int region;

    Vec3 middle() const { return 0.5 * (from + to); }
    /// Of the ground above it.
    double area() const { return (to[0] - from[0]) * (strip->layers.back().top.at(middle()[0]) - middle()[1]); }
  };

  /// A slide may come out through the left and the right side only where `is_open`.
  Section(const Painting& painting, const Standing& standing, std::array<bool, 2> is_open);

  const Painting& painting() const { return painting_; }
  /// The surface through which a slide may come out, from left to right, and the distance along it of each corner.
  const std::vector<Vec3>& profile() const { return profile_; }
  const std::vector<double>& distances() const { return distances_; }
  Vec3 profile_point(double distance) const;
  /// Along the profile, of its nearest point.
  double distance_of(const Vec3& point) const;
  /// Of the top of the ground; 0 where there is none.
  double height_at(double x) const;

  /// The longest run of bases in the ground, by the area above it, of a line whose x rises.
  std::vector<Base> trace(const std::vector<Vec3>& line) const;
  /// Why a slide cannot move on these bases, or null if it can.
  const char* flaw_of(const std::vector<Base>& bases) const;

 private:
  void find_profile(std::array<bool, 2> is_open);
  std::vector<Strip>::const_iterator strip_at(double x) const;
  int region_at(const Strip& strip, const Vec3& point) const;
  void add_bases(const Strip& strip, const Vec3& from, const Vec3& to, std::vector<Base>& bases) const;

  const Painting& painting_;
  /// Lines that are typed again follow each other only to about this (m).
  double slack_;
  std::vector<Strip> strips_;
  std::vector<Vec3> profile_;
  std::vector<double> distances_;
};

}  // namespace talus

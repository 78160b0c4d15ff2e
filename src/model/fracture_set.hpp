#pragma once

#include "formats/fracture_file.hpp"
#include "model/case.hpp"

namespace talus {

/// Traces or disks at random, up to an intensity.
class FractureSet {
 public:
  void declare(Keys& keys, int dimension);

  /// The same for a seed on any machine, but for rounding. `table` gets the text of a table that reads back as them.
  std::vector<FractureShape> generate(const Entry& where, const Case& model, std::string& table) const;

 private:
  class Sampler;

  void read_length(const Entry& entry);

  int seed_ = 0;
  double intensity_ = 0;
  double dip_ = 0;
  double dip_direction_ = 0;
  std::optional<double> fisher_;
  double shortest_ = 0;
  double longest_ = 0;
  double exponent_ = 0;
};

}  // namespace talus

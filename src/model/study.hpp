#pragma once

#include <array>
#include <optional>

#include "talus/base/entry.hpp"

namespace talus {

/// `[study]` as the case gives it. Its quantities and names stay entries: what they mean depends on the keys and
/// results that they belong to, which `talus run` leaves aside.
struct Study {
  enum class Type { sweep, monte_carlo, latin_hypercube, form, morris, sobol, interval, calibration };
  enum class Law { normal, lognormal, uniform };
  enum class Take { last, min, max, peak };

  static constexpr std::array type_names{"sweep",  "monte_carlo", "latin_hypercube", "form",
                                         "morris", "sobol",       "interval",        "calibration"};
  static constexpr std::array law_names{"normal", "lognormal", "uniform"};

  struct Parameter {
    Entry table;
    Law law = Law::uniform;
    std::optional<Vec3> correlation_length;
  };

  struct Scenario {
    std::string name;
    /// Each has the dotted key that it sets as its name.
    std::vector<Entry> settings;
  };

  struct Output {
    Entry table;
    std::string name;
    Take take = Take::last;
  };

  Place place;
  Type type = Type::sweep;
  int samples = 0;
  int seed = 1;
  int ranks = 1;
  int levels = 4;
  double tolerance = 0.002;
  std::optional<double> step;
  std::optional<Entry> failure;
  std::vector<Parameter> parameters;
  std::vector<Scenario> scenarios;
  std::vector<Output> outputs;
  std::vector<Entry> observations;

  const char* type_name() const { return type_names[static_cast<int>(type)]; }
};

}  // namespace talus

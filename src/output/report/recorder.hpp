#pragma once

#include "output/report/fracture_drawing.hpp"
#include "output/report/frames.hpp"
#include "output/report/histories.hpp"
#include "output/report/views.hpp"

namespace talus::report {

/// Collects what the report shows while a case runs.
class Recorder {
 public:
  /// Goes on from what was `saved`, if anything. Collective.
  Recorder(const Space& space, bool is_check, const Memento* saved);

  /// On the root.
  void save(Archive& archive);

  /// On the root.
  void add_step(const Histories::Step& step) {
    histories_.add(step);
    step_ = step.effort.steps - 1;
  }
  /// `lines` are the root's samples of the line probes. Once fractures have grown, `whole` is another space than the
  /// first, and each frame brings its own drawing. Collective.
  void add_output(int stage, double time, const Space& whole, const FieldSampler& sampler, const ProbeSamples& lines);
  /// It takes the place of any earlier one of the stage. Collective.
  void show_mechanism(int stage, double time, const Space& whole, const FieldSampler& sampler);
  /// On the root. `summary` is the text of summary.json.
  void write(const std::filesystem::path& folder, const std::string& summary) const;

 private:
  struct Drawing {
    Views views;
    FractureDrawing fractures;
  };

  /// Empty while `whole` is the first space.
  std::optional<Drawing> redrawn(const Space& whole) const;
  /// The indices of the line probes that have profiles.
  std::vector<std::size_t> profiled() const;
  Json profile_json(std::size_t probe, const std::vector<FieldSample>& line) const;
  /// Differs if the values of frames would mean something else.
  std::string drawing_signature() const;
  void load(Archive& archive);
  /// Conditions and probes may have come and gone, and frames name them by their places.
  Json with_present_levels(const Json& frame) const;
  Json with_present_profiles(const Json& frame, const std::vector<std::string>& earlier_lines) const;

  const Space& space_;
  bool is_check_;
  std::vector<ResultField> fields_;
  Drawing drawing_;
  Histories histories_;
  Frames frames_;
  /// The last one of its stage, from 0.
  int step_ = 0;
  /// By stage.
  std::map<int, Json> mechanisms_;
};

}  // namespace talus::report

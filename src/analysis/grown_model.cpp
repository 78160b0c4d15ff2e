#include "analysis/grown_model.hpp"

#include "cover/recut.hpp"

namespace talus {
namespace {

Case with_sheets(Case model, const std::vector<Sheet>& sheets) {
  model.sheets.insert(model.sheets.end(), sheets.begin(), sheets.end());
  return model;
}

}  // namespace

GrownModel::GrownModel(const Space& whole, const std::vector<Sheet>& sheets)
    : model_(with_sheets(whole.model(), sheets)),
      painting_(model_),
      cover_(recut_cover(whole.ranks(), painting_, whole.cover(), static_cast<int>(whole.model().sheets.size()))),
      space_(whole.ranks(), painting_, cover_) {}

}  // namespace talus

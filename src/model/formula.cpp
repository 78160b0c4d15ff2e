#include "model/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <numbers>

namespace talus {
namespace {

const char* const remedy =
    "Use x, y, z, t, pi, + - * / ^, sin, cos, exp, log, sqrt, abs, min, max and a < b ? c : d, with decimal points";

bool has_assignment(const std::string& text) {
  for (auto at = text.find('='); at != std::string::npos; at = text.find('=', at + 2)) {
    const bool ends_comparison = at > 0 && std::string_view("<>!").find(text[at - 1]) != std::string_view::npos;
    if (!ends_comparison && text.compare(at, 2, "==") != 0) return true;
  }
  return false;
}

}  // namespace

struct Formula::Evaluator {
  mu::Parser parser;
  Vec3 position;
  double time = 0;
};

Formula::Formula(const Entry& text) : evaluator_(std::make_unique<Evaluator>()), place_(text.place) {
  mu::Parser& parser = evaluator_->parser;
  try {
    // The optimiser turns a * (x - b) into a * x - a * b, which loses digits in survey coordinates.
    parser.EnableOptimizer(false);
    parser.DefineVar("x", &evaluator_->position[0]);
    parser.DefineVar("y", &evaluator_->position[1]);
    parser.DefineVar("z", &evaluator_->position[2]);
    parser.DefineVar("t", &evaluator_->time);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun(
        "log", +[](double value) { return std::log(value); });
    parser.SetExpr(text.string());
    parser.Eval();
  } catch (const mu::ParserError& error) {
    std::string cause = error.GetMsg();
    if (cause.ends_with('.')) cause.pop_back();
    text.fail("the formula cannot be read: " + cause, remedy);
  }
  if (parser.GetNumResults() != 1 || has_assignment(text.text)) text.fail("this is not one expression", remedy);
}

Formula::~Formula() = default;

double Formula::at(const Vec3& position, double time) const {
  evaluator_->position = position;
  evaluator_->time = time;
  const double value = evaluator_->parser.Eval();
  if (!std::isfinite(value)) {
    throw InputError(place_,
                     fmt::format("the formula has no finite value at x = {:.9g}, y = {:.9g}, z = {:.9g}, t = {:g}",
                                 position[0], position[1], position[2], time),
                     "Guard it with min, max or a < b ? c : d");
  }
  return value;
}

}  // namespace talus

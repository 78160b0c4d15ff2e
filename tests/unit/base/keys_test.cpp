#include "talus/base/keys.hpp"

#include <sstream>

#include "base/progress.hpp"
#include "built_case.hpp"
#include "model/toml_text.hpp"

namespace talus {
namespace {

double quantity(const std::string& text, const Unit& unit) {
  return parse_toml("key = '" + text + "'", "case.toml").items[0].quantity(unit);
}

TEST(Quantity, ConvertsEngineersUnits) {
  EXPECT_DOUBLE_EQ(quantity("25 GPa", units::pascal), 25e9);
  EXPECT_DOUBLE_EQ(quantity("12 mm/h", units::speed), 0.012 / 3600);
  EXPECT_DOUBLE_EQ(quantity("24.5kN/m³", units::unit_weight), 24500);
  EXPECT_DOUBLE_EQ(quantity("2 1/cm", units::per_metre), 200);
  EXPECT_DOUBLE_EQ(quantity("10 yr", units::second), 3652.5 * 86400);
  EXPECT_DOUBLE_EQ(quantity("3 m/yr", units::speed), 3 / (365.25 * 86400));
  EXPECT_DOUBLE_EQ(quantity("0.5 g", units::acceleration), 4.905);
  EXPECT_DOUBLE_EQ(quantity("35 %", units::one), 0.35);
}

TEST(Quantity, RefusesWhatIsNotOneNumberOfTheRightKind) {
  EXPECT_THAT([] { quantity("10 m/s", units::pascal); }, refuses("case.toml:1: key", "not a stress"));
  EXPECT_THAT([] { quantity("2 m", units::per_metre); }, refuses("not an inverse length"));
  EXPECT_THAT([] { quantity("10 MPaa", units::pascal); }, refuses("MPaa", "unknown"));
  EXPECT_THAT([] { quantity("1,5 m", units::metre); }, refuses("decimal point"));
  EXPECT_THAT([] { quantity("20 000 Pa", units::pascal); }, refuses("thousands"));
  EXPECT_THAT([] { quantity("inf", units::metre); }, refuses("finite"));
}

struct Declared {
  double poisson = 0.25;
  std::optional<double> young;
  std::optional<double> shear;
  Keys keys;

  explicit Declared(const std::string& text) {
    keys.quantity("poisson", poisson, units::one, "Drained").above(-1).below(0.5);
    keys.quantity("young", young, units::pascal, "");
    keys.quantity("shear", shear, units::pascal, "");
    keys.exclusive({"young", "shear"}, true);
    keys.reserve({"creep"});
    keys.read(parse_toml(text, "case.toml"));
  }
};

TEST(Keys, ReadAndDescribeFromOneDeclaration) {
  const Declared sample("young = '2 kPa'");
  EXPECT_EQ(sample.young, 2000);
  EXPECT_EQ(sample.poisson, 0.25);
  const KeyInfo info = sample.keys.describe()[0];
  EXPECT_EQ(info.range, "above -1 and below 0.5");
  EXPECT_EQ(info.fallback, "0.25");
}

TEST(Keys, NameTheLineTheCauseAndTheRemedy) {
  EXPECT_THAT([] { Declared("young = 1\npoison = 0.3"); }, refuses("case.toml:2: poison", "mean \"poisson\""));
  EXPECT_THAT([] { Declared("young = 1\npoisson = 0.5"); }, refuses("0.5 is out of range", "below 0.5"));
  EXPECT_THAT([] { Declared("young = 1\nshear = 1"); }, refuses("conflicts with \"young\""));
  EXPECT_THAT([] { Declared("poisson = 0.3"); }, refuses("young, shear"));
  EXPECT_THAT([] { Declared("young = 1\ncreep = 1"); }, refuses("not built yet"));
}

TEST(Progress, WritesPlainLinesToALogAndABarToATerminal) {
  std::ostringstream log;
  Progress plain(&log, false);
  plain.begin("rain");
  for (int step = 1; step <= 1000; ++step) plain.advance(step / 1000.0, "detail");
  EXPECT_EQ(std::ranges::count(log.str(), '\n'), 10);
  EXPECT_THAT(log.str(), testing::Not(testing::HasSubstr("\r")));

  std::ostringstream screen;
  Progress bar(&screen, true);
  bar.advance(0.5, "detail");
  EXPECT_THAT(screen.str(), testing::HasSubstr("[##########          ]  50%"));
}

TEST(Ranks, ShareTheErrorOfTheLowestThatFails) {
  const Ranks ranks(MPI_COMM_WORLD);
  const int first = ranks.size() / 2;
  const auto work = [&] {
    if (ranks.rank() >= first) throw InputError({"file"}, "rank " + std::to_string(ranks.rank()), "Remedy");
  };
  EXPECT_THAT([&] { ranks.together(work); }, refuses("file: rank " + std::to_string(first)));
}

}  // namespace
}  // namespace talus

#include "talus/base/units.hpp"

#include <udunits2.h>

#include <cctype>
#include <map>
#include <memory>

#include "talus/base/error.hpp"

namespace talus {
namespace {

using UnitHandle = std::unique_ptr<ut_unit, decltype(&ut_free)>;

/// UDUNITS parses nested expressions by recursion; no real unit comes near this length.
constexpr std::size_t longest_symbol = 64;

ut_system* unit_system() {
  static ut_system* const system = [] {
    ut_set_error_message_handler(ut_ignore);
    return ut_read_xml(nullptr);
  }();
  if (system == nullptr) throw Error("cannot read the UDUNITS database. Point UDUNITS2_XML_PATH at udunits2.xml.");
  return system;
}

/// Respells the words that engineers mean otherwise than UDUNITS does.
std::string respelled(const std::string& symbol) {
  static const std::map<std::string, std::string> words{
      {"yr", "(365.25 d)"}, {"year", "(365.25 d)"}, {"years", "(365.25 d)"}, {"a", "(365.25 d)"}, {"deg", "degree"}};
  std::string result;
  for (std::size_t start = 0; start < symbol.size();) {
    std::size_t end = start;
    while (end < symbol.size() && std::isalpha(static_cast<unsigned char>(symbol[end])) != 0) ++end;
    const std::string word = symbol.substr(start, std::max<std::size_t>(end - start, 1));
    const auto found = words.find(word);
    result += found == words.end() ? word : found->second;
    start += word.size();
  }
  return result.starts_with('/') ? "1" + result : result;
}

/// UDUNITS has only whole powers. A unit that ends in the root of a metre is converted by the part before that.
std::optional<std::string> without_root(std::string symbol) {
  for (const std::string_view root : {"m^0.5", "m0.5", "m^(1/2)", "m^1/2", "sqrt(m)", "\u221am"}) {
    if (!symbol.ends_with(root)) continue;
    symbol.resize(symbol.size() - root.size());
    while (symbol.ends_with(' ') || symbol.ends_with('*') || symbol.ends_with('.')) symbol.pop_back();
    return symbol;
  }
  return {};
}

UnitHandle parse(const std::string& symbol) {
  if (symbol.size() > longest_symbol) return {nullptr, ut_free};
  return {ut_parse(unit_system(), respelled(symbol).c_str(), UT_UTF8), ut_free};
}

}  // namespace

bool is_unit(const std::string& symbol) { return parse(without_root(symbol).value_or(symbol)) != nullptr; }

std::optional<double> convert(double number, const std::string& from, const Unit& to) {
  if (from == to.symbol) return number;
  if (const auto base = without_root(std::string(to.symbol))) {
    const auto given = without_root(from);
    return given ? convert(number, *given, {*base, ""}) : std::nullopt;
  }
  if (from == "g" && to.symbol == units::acceleration.symbol) return number * standard_gravity;
  // To UDUNITS, these two are the coulomb and the farad.
  const bool is_bare_degree = (from == "C" || from == "F") && to.symbol == units::celsius.symbol;
  const UnitHandle source = parse(is_bare_degree ? "deg" + from : from);
  const UnitHandle target = parse(std::string(to.symbol));
  if (!source || !target) return {};
  // UDUNITS would also convert a unit to its reciprocal, which the quotient rules out.
  const UnitHandle quotient{ut_divide(source.get(), target.get()), ut_free};
  if (!quotient || ut_is_dimensionless(quotient.get()) == 0) return {};
  const std::unique_ptr<cv_converter, decltype(&cv_free)> converter{ut_get_converter(source.get(), target.get()),
                                                                    cv_free};
  if (!converter) return {};
  return cv_convert_double(converter.get(), number);
}

std::optional<Unit> si_unit_of(const std::string& symbol) {
  using namespace units;
  for (const Unit& unit : {one,
                           metre,
                           speed,
                           pascal,
                           discharge,
                           per_second,
                           newton,
                           unit_weight,
                           acceleration,
                           volume,
                           second,
                           density,
                           square_metre,
                           per_metre,
                           per_pascal,
                           viscosity,
                           celsius,
                           joule,
                           watt,
                           energy_per_area,
                           heat_flux,
                           power_per_volume,
                           film_coefficient,
                           kilogram,
                           mass_flow,
                           mass_flow_per_volume}) {
    if (convert(1, symbol, unit)) return unit;
  }
  return {};
}

}  // namespace talus

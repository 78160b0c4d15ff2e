#pragma once

#include "material/water.hpp"
#include "physics/term.hpp"

namespace talus {

/// The sites whose varied field the slots of a number's slopes stand for; -1 where a slot has none.
struct Columns {
  static constexpr int aperture_slot = 4;

  std::array<int, 8> sites{-1, -1, -1, -1, -1, -1, -1, -1};
  /// The crack whose aperture has `aperture_slot`, or -1.
  int crack = -1;
  /// The elements whose corners start at the first slot and at `second_slot`, or -1.
  std::array<int, 2> elements{-1, -1};
  int second_slot = 0;

  static Columns of_site(int site) { return Columns().with(0, std::array{site}); }
  static Columns of_element(const Space& space, int element) { return Columns().with_element(0, space, element); }
  static Columns of_crack(const Space& space, int crack) { return Columns{.crack = crack}.with_crack(0, space, crack); }

  Columns with(int first_slot, std::span<const int> more) const {
    Columns wider = *this;
    std::ranges::copy(more, wider.sites.begin() + first_slot);
    return wider;
  }

  Columns with_element(int first_slot, const Space& space, int element) const {
    Columns wider = with(first_slot, space.nodes(Field::pressure).of(element));
    wider.elements[first_slot > 0 ? 1 : 0] = element;
    if (first_slot > 0) wider.second_slot = first_slot;
    return wider;
  }

  Columns with_crack(int first_slot, const Space& space, int index) const {
    Columns wider = *this;
    for (const int node : space.nodes(Field::fracture_pressure).of(index))
      wider.sites[first_slot++] = site_of(space, Field::fracture_pressure, node);
    return wider;
  }
};

/// Liquid water that leaves a site (m3/s). `slot` is the site's among the columns, or -1.
template <int N>
struct Outflow {
  int site = -1;
  int slot = -1;
  Dual<N> rate{};
};

/// Where water crosses into or out of the model, and what it brings when it enters.
struct Opening {
  /// Null for a source.
  const SurfaceFace* face = nullptr;
  /// Without one, it has the temperature that it finds.
  std::optional<double> temperature{};
  double concentration = 0;
};

/// The balances of the substances at the sites. A term states each rate once, with its slopes, and this takes it to the
/// residual, the tangent or the books of what enters and leaves.
///
/// Heat and solute are balanced less what the site's balance of water would carry at the site's own level. So they only
/// feel water that arrives at another level, and an even level stays even however well the water has converged.
class Rows {
 public:
  using ApertureSlope = std::function<void(int crack, Field field, int node, double slope, Tangent& tangent)>;

  Rows(const Space& space, const Iterate& iterate, Residual* residual, Tangent* tangent, Exchange* exchange);

  /// Whether a substance is balanced in this solve.
  bool has(Substance substance) const { return has_[substance]; }
  bool carries() const { return has_[Substance::heat] || has_[Substance::solute]; }
  bool takes_slopes() const { return tangent_ != nullptr; }
  /// Null unless the books are being kept.
  Exchange* exchange() const { return exchange_; }
  /// Whether flows of water, or what they carry, have anything to add.
  bool takes_flows() const { return !takes_slopes() || pores_.moves_water() || has_carried(pores_.varied()); }
  void on_aperture(ApertureSlope take) { aperture_slope_ = std::move(take); }
  /// From now on, all slopes are against the permeability of the columns' elements.
  void on_permeability(const Term::PermeabilitySlope& take) { permeability_slope_ = &take; }
  /// The heat or solute in a m3 of water, per level.
  double carried(Substance substance) const { return substance == Substance::heat ? heat_per_volume_ : 1; }

  template <int N>
  void lose(Substance substance, int site, const Dual<N>& rate, const Columns& columns) {
    if (!has_[substance]) return;
    if (residual_ != nullptr) residual_->loss[field_at(substance, site)][node_at(site)] += rate.value;
    if (tangent_ != nullptr) add_slopes(substance, site, rate.slope, 1, columns);
  }

  /// Stores an amount in this step, which follows the site's own fields.
  void gain(Substance substance, int site, const Dual<1>& amount);

  /// Loses to the outside, and counts that for the face's boundaries.
  template <int N>
  void emit(Substance substance, int site, const Dual<N>& rate, const Columns& columns, const SurfaceFace* face) {
    lose(substance, site, rate, columns);
    book(substance, site, -rate.value, face);
  }

  /// Water that leaves a site as vapour: it takes its latent heat, and leaves its solute. Without `face`, it stays in
  /// the model.
  template <int N>
  void evaporate(const Outflow<N>& vapour, const Columns& columns, const SurfaceFace* face = nullptr) {
    const auto& [site, slot, rate] = vapour;
    lose(Substance::water, site, rate, columns);
    if (has_[Substance::heat]) lose(Substance::heat, site, latent_heat * rate, columns);
    if (has_[Substance::solute])
      lose(Substance::solute, site, -rate * in_slot<N>(slot, pores_[site].concentration), columns);
    if (exchange_ != nullptr) book_vapour(site, rate.value, face);
  }

  /// Water that passes among some sites, and through an opening if there is one; with all that it carries.
  template <int N>
  void pass(std::span<const Outflow<N>> outflows, const Columns& columns, const Opening* opening = nullptr) {
    for (const Outflow<N>& outflow : outflows) {
      lose(Substance::water, outflow.site, outflow.rate, columns);
      if (opening != nullptr) book(Substance::water, outflow.site, -outflow.rate.value, opening->face);
    }
    carry(outflows, columns, opening);
  }

  /// The same for what it carries alone. The water that the sites give is mixed, and those that take get the mix.
  template <int N>
  void carry(std::span<const Outflow<N>> outflows, const Columns& columns, const Opening* opening = nullptr) {
    for (const Substance substance : {Substance::heat, Substance::solute}) {
      if (has_[substance] && !outflows.empty()) mix(substance, outflows, columns, opening);
    }
  }

  /// Notes a rate of entry from outside, for the face's boundaries too if there is one.
  void book(Substance substance, int site, double inflow, const SurfaceFace* face);

 private:
  bool has_carried(Substance substance) const { return substance >= Substance::heat && has_[substance]; }
  Field field_at(Substance substance, int site) const { return field_of(substance, site >= ground_sites_); }
  int node_at(int site) const { return site >= ground_sites_ ? site - ground_sites_ : site; }
  void add_slopes(Substance substance, int site, std::span<const double> slopes, double factor, const Columns& columns);
  void book_vapour(int site, double rate, const SurfaceFace* face);

  template <int N>
  void mix(Substance substance, std::span<const Outflow<N>> outflows, const Columns& columns, const Opening* opening) {
    // Levels count from that of the first site, so that an even one leaves no rounding.
    const double datum = pores_[outflows[0].site].level(substance).value;
    const auto level = [&](const Outflow<N>& at) {
      return in_slot<N>(at.slot, pores_[at.site].level(substance)) - datum;
    };
    Dual<N> given;
    Dual<N> load;
    Dual<N> entering;
    for (const Outflow<N>& outflow : outflows) {
      entering -= outflow.rate;
      if (outflow.rate.value <= 0) continue;
      given += outflow.rate;
      load += outflow.rate * level(outflow);
    }
    if (opening != nullptr && entering.value > 0 && (substance == Substance::solute || opening->temperature)) {
      given += entering;
      load +=
          (substance == Substance::solute ? opening->concentration - datum : *opening->temperature - datum) * entering;
    }
    double entered = 0;
    for (const Outflow<N>& outflow : outflows) {
      const bool takes = outflow.rate.value < 0 && given.value > 0;
      const Dual<N> rate = takes ? carried(substance) * outflow.rate * (load / given - level(outflow)) : 0;
      lose(substance, outflow.site, rate, columns);
      entered -= rate.value + carried(substance) * outflow.rate.value * (datum + level(outflow).value);
    }
    if (opening != nullptr)
      book(substance, outflows[0].site, entered, substance == Substance::solute ? opening->face : nullptr);
  }

  const Pores& pores_;
  Residual* residual_;
  Tangent* tangent_;
  Exchange* exchange_;
  int ground_sites_;
  double weight_;
  double heat_per_volume_;
  PerSubstance<bool> has_;
  ApertureSlope aperture_slope_;
  const Term::PermeabilitySlope* permeability_slope_ = nullptr;
  /// By the row's field, for columns in the ground and on fractures.
  PerField<std::array<NodeMatrix*, 2>> blocks_;
};

/// A term in the balances of substances alone.
class PoreTerm : public Term {
 public:
  explicit PoreTerm(const Space& space) : space_(space) {}

  void add_residual(const Iterate& iterate, Residual& residual) const final {
    fill(iterate, &residual, nullptr, nullptr);
  }
  void add_slopes(const Iterate& iterate, Tangent& tangent) const final { fill(iterate, nullptr, &tangent, nullptr); }
  void add_permeability_slopes(const Iterate& iterate, Tangent& tangent, const PermeabilitySlope& take) const final {
    Rows rows(space_, iterate, nullptr, &tangent, nullptr);
    rows.on_permeability(take);
    add_rows(iterate, rows);
  }
  void add_exchange(const Iterate& iterate, Exchange& exchange) const final {
    if (reaches_outside()) fill(iterate, nullptr, nullptr, &exchange);
  }

 protected:
  const Space& space() const { return space_; }
  const Case& model() const { return space_.model(); }

 private:
  virtual void add_rows(const Iterate& iterate, Rows& rows) const = 0;
  /// Whether it has anything for the books.
  virtual bool reaches_outside() const { return false; }

  void fill(const Iterate& iterate, Residual* residual, Tangent* tangent, Exchange* exchange) const {
    Rows rows(space_, iterate, residual, tangent, exchange);
    if (std::ranges::any_of(all_substances, [&rows](Substance substance) { return rows.has(substance); }))
      add_rows(iterate, rows);
  }

  const Space& space_;
};

}  // namespace talus

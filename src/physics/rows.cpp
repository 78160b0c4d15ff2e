#include "physics/rows.hpp"

namespace talus {

Rows::Rows(const Space& space, const Iterate& iterate, Residual* residual, Tangent* tangent, Exchange* exchange)
    : pores_(iterate.pores),
      residual_(residual),
      tangent_(tangent),
      exchange_(exchange),
      ground_sites_(space.nodes(Field::pressure).local()),
      weight_(iterate.stepping.weight()),
      heat_per_volume_(space.model().surroundings.fluid.heat_per_volume()) {
  for (const Substance substance : all_substances) has_[substance] = iterate.solves[field_of(substance)];
  // A steady state leaves the solute as it is.
  if (weight_ == 0) has_[Substance::solute] = false;
}

void Rows::gain(Substance substance, int site, const Dual<1>& amount) {
  if (!has_[substance] || weight_ == 0) return;
  if (residual_ != nullptr) residual_->gained[field_at(substance, site)][node_at(site)] += amount.value;
  if (tangent_ != nullptr) add_slopes(substance, site, amount.slope, 1 / weight_, Columns::of_site(site));
}

/// A block that couples two substances appears with its first entry. From then on it takes zeros too, so that its
/// entries keep their places.
void Rows::add_slopes(Substance substance, int site, std::span<const double> slopes, double factor,
                      const Columns& columns) {
  const Field row = field_at(substance, site);
  if (permeability_slope_ != nullptr) {
    for (int side = 0; side < 2; ++side) {
      const std::size_t slot = side == 0 ? 0 : columns.second_slot;
      if (columns.elements[side] >= 0 && slot < slopes.size())
        (*permeability_slope_)(columns.elements[side], row, node_at(site), factor * slopes[slot]);
    }
    return;
  }
  for (std::size_t slot = 0; slot < slopes.size(); ++slot) {
    const int column_site = columns.sites[slot];
    if (column_site < 0) continue;
    const double entry = factor * slopes[slot];
    NodeMatrix*& block = blocks_[row][column_site >= ground_sites_ ? 1 : 0];
    if (block == nullptr) {
      const Field column = field_at(pores_.varied(), column_site);
      if (entry == 0 && substance != pores_.varied() && !tangent_->has_block(row, column)) continue;
      block = &tangent_->block(row, column);
    }
    block->add(node_at(site), node_at(column_site), &entry);
  }
  if (columns.crack >= 0 && aperture_slope_ && pores_.varied() == Substance::water)
    aperture_slope_(columns.crack, row, node_at(site), factor * slopes[Columns::aperture_slot], *tangent_);
}

void Rows::book(Substance substance, int site, double inflow, const SurfaceFace* face) {
  if (exchange_ == nullptr || !has_[substance]) return;
  exchange_->at[field_at(substance, site)].inflow[node_at(site)] += inflow;
  if (face != nullptr) credit(*face, inflow, exchange_->inflow[substance]);
}

void Rows::book_vapour(int site, double rate, const SurfaceFace* face) {
  const double sensible = heat_per_volume_ * pores_[site].temperature.value * rate;
  if (face == nullptr) {
    // The balance of heat has no term for what vapour carries besides its latent heat.
    if (has_[Substance::heat]) exchange_->unbalanced_heat -= sensible;
    return;
  }
  book(Substance::water, site, -rate, face);
  book(Substance::heat, site, -latent_heat * rate, face);
  book(Substance::heat, site, -sensible, nullptr);
}

}  // namespace talus

#include "space/basis.hpp"

namespace talus {

SingularPatches::SingularPatches(const Ranks&, const Painting&, const Cover&, const Numbering&) {}
void Basis::add_branches(const Vec3&, Shapes&) const {}

}  // namespace talus

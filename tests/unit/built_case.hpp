#pragma once

#include <gmock/gmock.h>

#include "model/read_case.hpp"
#include "space/space.hpp"

namespace talus {

/// A case's text, read and covered on all ranks, or on each rank alone.
struct BuiltCase {
  explicit BuiltCase(const std::string& text, MPI_Comm comm = MPI_COMM_WORLD)
      : ranks(comm),
        model(parse_case(text, "case.toml")),
        painting(model),
        cover(build_cover(ranks, painting, timings)),
        space(ranks, painting, cover) {}

  Ranks ranks;
  Timings timings;
  Case model;
  Painting painting;
  Cover cover;
  Space space;
};

/// The head of a case with the material "rock". `cover` holds the keys of [cover].
inline std::string flow_case(const std::string& space, const std::string& cover) {
  return "[model]\nspace = '" + space + "'\nphysics = ['flow']\n[cover]\n" + cover +
         "\n[material.rock]\nporosity = 0.1\nconductivity = 1e-6\n";
}

inline std::string region(const std::string& name, const std::string& shape, const std::string& material = "rock") {
  return "[[region]]\nname = '" + name + "'\nmaterial = '" + material + "'\n" + shape + "\n";
}

inline std::string fracture(const std::string& name, const std::string& shape, const std::string& joint = "plain") {
  return "[[fracture]]\nname = '" + name + "'\njoint = '" + joint + "'\n" + shape + "\n";
}

inline constexpr const char* plain_joint = "[joint.plain]\naperture = 1e-4\nfriction = 30\n";

/// Matches a call that throws an Error whose message has all these parts.
template <class... Parts>
auto refuses(const Parts&... parts) {
  return testing::ThrowsMessage<Error>(testing::AllOf(testing::HasSubstr(parts)...));
}

}  // namespace talus

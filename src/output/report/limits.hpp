#pragma once

#include <cstddef>

/// What keeps a report under 10 MB, and the root's memory small, whatever the model and the number of steps.
namespace talus::report::limits {

inline constexpr int plane_triangles = 24000;
inline constexpr int surface_triangles = 18000;
inline constexpr int section_triangles = 5000;
inline constexpr int outline_segments = 6000;
inline constexpr int fracture_pieces = 5000;

inline constexpr std::size_t frames = 64;
inline constexpr std::size_t frame_bytes = 5'400'000;    ///< of all frames together
inline constexpr std::size_t mechanism_bytes = 600'000;  ///< of all stages together

inline constexpr std::size_t line_probes = 12;
inline constexpr std::size_t profile_points = 301;

inline constexpr std::size_t point_probes = 40;
inline constexpr std::size_t boundaries = 16;
inline constexpr std::size_t figures = 32;            ///< of regions and bars
inline constexpr std::size_t history_points = 40000;  ///< of all histories together
inline constexpr std::size_t trace_points = 2000;     ///< of any one

inline constexpr std::size_t drivers = 16;
inline constexpr std::size_t driver_points = 16000;  ///< of all drivers together

inline constexpr std::size_t case_bytes = 200'000;

}  // namespace talus::report::limits

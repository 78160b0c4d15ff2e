#pragma once

#include <cstddef>

/// Sizes past which a file is refused. docs/files.md lists them.
namespace talus::formats::limits {

constexpr std::size_t file_bytes = std::size_t{1} << 30;
constexpr std::size_t table_rows = 10'000'000;
constexpr std::size_t table_line_bytes = std::size_t{1} << 20;
constexpr std::size_t raster_cells = 100'000'000;
constexpr std::size_t outline_corners = 1'000'000;
constexpr std::size_t drawing_points = 5'000'000;
constexpr std::size_t surface_triangles = 10'000'000;
constexpr std::size_t mesh_nodes = 20'000'000;
constexpr std::size_t mesh_elements = 20'000'000;
constexpr std::size_t mesh_group_members = 100'000'000;
constexpr int include_depth = 10;
constexpr std::size_t included_files = 1000;

/// In metres. Beyond it lie only damaged numbers and marks for missing data.
constexpr double coordinate = 1e12;

}  // namespace talus::formats::limits

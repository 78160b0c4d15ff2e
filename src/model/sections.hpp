#pragma once

#include "model/case.hpp"

// The sections of a case file. Each declares its keys, and fills its part of the case when they are read; it may rely
// on the sections that read_case.cpp declares before it.

namespace talus {

void declare_cover(Keys& keys, Case& model);
/// Ties each refinement to the region, boundary or fracture that it names.
void resolve_refinements(const Entry& cover, Case& model);
void declare_regions(Keys& keys, Case& model);
void declare_boundaries(Keys& keys, Case& model);
void add_builtin_boundaries(Case& model);
void add_hole_boundary(int region, Case& model);
/// Names the surface that a region leaves bare while it is absent, unless a boundary has that name.
void add_bared_boundary(int region, Case& model);
/// With their joints.
void declare_fractures(Keys& keys, Case& model);
void declare_reinforcement(Keys& keys, Case& model);
void declare_stages(Keys& keys, Case& model);
/// Finds what stands in each stage, from the `add` and `remove` of their tables.
void plan_construction(const std::vector<Entry>& stages, Case& model);
void declare_conditions(Keys& keys, Case& model);
void declare_sources(Keys& keys, Case& model);
void declare_initial(Keys& keys, Case& model);
void declare_probes(Keys& keys, Case& model);

/// Declares `[[name]]` or `[name.NAME]`. `declare` adds the keys of one entry to a fresh Draft, which `finish` is given
/// once they are read.
template <class Draft>
Key& declare_tables(Keys& keys, const std::string& name, KeyInfo::Nesting nesting, const std::string& meaning,
                    std::function<void(Keys&, Draft&)> declare, std::function<void(Draft&, const Entry&)> finish) {
  Draft sample{};
  Keys sample_keys;
  declare(sample_keys, sample);
  const auto reader = [nesting, declare, finish](const Entry& entry) {
    for (const Entry& table : nesting == KeyInfo::Nesting::list ? entry.list() : entry.table()) {
      Draft draft{};
      Keys own;
      declare(own, draft);
      own.read(table);
      finish(draft, table);
    }
  };
  return keys.custom(name, {"tables", ""}, meaning, reader).members({{"", "", sample_keys.describe()}}, nesting);
}

/// Whether a name stays plain text as a file's name and in a spreadsheet.
bool is_safe_name(const std::string& name);
/// Refuses one that is not safe, or taken.
void check_name(const std::string& name, const Entry& where, const std::vector<std::string>& taken = {});

/// `[[min], [max]]`; it may be flat.
Box read_box(const Entry& entry, int dimension);
Form box_form();
/// At least two distinct points of the plane; repeated ones are dropped.
std::vector<Vec3> read_polyline(const Entry& entry);
/// Points, or a file of them.
std::vector<Vec3> read_polygon(const Entry& entry, const Case& model);
Form polygon_form();

/// A name or a list of names.
Form names_form();
Boundary::Set read_boundary_names(const Entry& entry, const Case& model);

/// The shape of a region that has `top` and `bottom`.
ShapePointer read_terrain(const Entry& region, const Case& model);
Form surface_form();

}  // namespace talus

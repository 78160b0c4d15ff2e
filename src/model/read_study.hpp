#pragma once

#include "model/study.hpp"
#include "talus/base/keys.hpp"

namespace talus {

struct Case;

/// The keys of `[study]`. They need the case's dimension when they are read.
void declare_study(Keys& keys, Study& study, const Case& model);

}  // namespace talus

#pragma once

#include <string>

namespace talus {

/// Every key of the case file as a Markdown page, with those of the laws and conditions that a program has added.
std::string case_reference();

/// The same as a JSON Schema, with which editors complete and check a case file.
std::string case_schema();

}  // namespace talus

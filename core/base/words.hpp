// The operator's language. Text is written in English and wrapped in tr(); xgettext finds it, and
// the catalogues in assets/translations give the other languages.
#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

namespace reticle {

/// Speaks from a compiled gettext catalogue, which must outlive the program's threads; an empty one
/// is English. Only the panel calls this, so what a script reads from a command never changes.
void use_catalogue(std::string_view mo_file);

/// For text that was marked with for_tr(). Never give it a user's text.
std::string translated(std::string_view english);

/// Marks text in a table for xgettext.
constexpr const char* for_tr(const char* english) {
    return english;
}

std::string translated(fmt::string_view english, fmt::format_args arguments);

/// fmt::format, in the operator's language.
template <class... Arguments>
std::string tr(fmt::format_string<Arguments...> english, Arguments&&... arguments) {
    return translated(english, fmt::make_format_args(arguments...));
}

}  // namespace reticle

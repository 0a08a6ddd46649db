// The kinds of dialog. Each has a Back button, which does nothing else.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

using Action = std::function<void(Context&)>;

/// Takes the heading and its Back button off the top of `area`. False if Back was tapped.
bool dialog_heading(Context& context, Rect& area, std::string_view title, double spare = 0);

/// `accept` needs a held press.
Dialog question(std::string title, std::string text, std::string accept_label, Action accept);

struct Option {
    std::string label;
    std::string detail;
    Action choose;  ///< none: the row is only to be read
};

Dialog options(std::string title, std::vector<Option> list);

Dialog typing(std::string title, std::string text,
              std::function<void(Context&, const std::string&)> done);

Dialog file_browser(const std::filesystem::path& folder);

}  // namespace reticle::screens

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

/// The same, with rows that follow the snapshot.
Dialog live_options(std::string title, std::function<std::vector<Option>(const Context&)> rows);

struct Field {
    std::string name;
    std::optional<double> start;
    double least = 0;
    double most = 0;
    bool whole = false;
    double unit = 1;  ///< what a typed 1 is, in the units of the rest
};

/// Given and returned in millimetres, and typed in the operator's units.
Field length_field(const Context& context, const std::string& name, std::optional<double> start,
                   double least, double most);
Field feed_field(const Context& context, const std::string& name, double start, double least,
                 double most);

/// Up to four. `done` is given them all, each within its range. With a `hold_label`, that takes a
/// held press.
Dialog numbers(std::string title, const std::vector<Field>& fields,
               std::function<void(Context&, const std::vector<double>&)> done,
               std::string hold_label = "");

Dialog typing(std::string title, std::string text,
              std::function<void(Context&, const std::string&)> done, bool capitals = false);

struct GridKey {
    std::string label;
    std::string why_not;
    Action act;
    bool held = false;
    bool closes = true;
    bool chosen = false;
    std::function<void(Context&, const Rect&)> picture;  ///< drawn to the left of the label
};

/// Up to nine large keys.
Dialog key_grid(std::string title, std::function<std::vector<GridKey>(const Context&)> keys);

Dialog file_browser(const std::filesystem::path& folder);

/// The same, for a file that is not to be opened as the program.
Dialog file_picker(const std::filesystem::path& folder, std::string hint,
                   std::function<void(Context&, const std::filesystem::path&)> pick);

}  // namespace reticle::screens

// An operator who speaks one language, and looks at each screen in each size of window.
#pragma once

#include <set>

#include "tests/panel/operator.hpp"

namespace reticle::test {

/// Buttons and rows are named in English.
class Walker {
public:
    Walker(const ScratchFolder& files, const std::string& language,
           const std::vector<std::string>& arguments);

    /// Each is a button, or after a '#' a row of a list. It looks after each.
    void visit(const std::vector<std::string>& steps);
    /// The same without looking, for the way back.
    void pass(const std::vector<std::string>& steps);
    void hold(const std::string& button, const std::string& until_button);
    void await(const std::string& button);
    void type(const std::string& text);
    void look();

    const Operator& person() const { return person_; }

private:
    std::string wording() const;
    void take(const std::string& step);

    Operator person_;

    std::set<std::string> reported_;
};

}  // namespace reticle::test

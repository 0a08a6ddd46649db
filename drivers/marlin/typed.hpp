// The operator's own lines. Marlin knows nothing of the work zero that the panel shows, so a typed
// G code is carried out here, as a job's is; an M code goes to the board as it was typed.
#pragma once

#include "drivers/common/lines.hpp"
#include "drivers/marlin/orders.hpp"

namespace reticle::marlin {

/// The lines that are worth sending. Refuses if any cannot be carried out.
std::vector<std::string> check_typed(const std::vector<std::string>& lines);

/// The leading code, such as M3; whatever follows need not be words.
std::optional<Word> code_of(std::string_view line);

class Typist {
public:
    /// `line` has been checked. For a machine that will be `at` that place.
    Orders take(const std::string& line, Vec3 at, Zeros& zeros);

private:
    void set_mode(double code, Zeros& zeros);

    double unit_ = 1;
    bool relative_ = false;
    bool rapid_ = true;
    double feed_ = 0;
};

}  // namespace reticle::marlin

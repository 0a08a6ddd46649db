// What Marlin says, one line at a time.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "core/geometry/vec.hpp"

namespace reticle::marlin {

/// It is ready for another line. That does not say which line it answers, or that it ran.
struct Ok {};

/// It has thrown a line away, and all that came after.
struct Resend {
    long number = 0;
};

/// A long command is still running.
struct Busy {};

struct Started {};

/// It has shut down, and only a restart helps.
struct Halted {};

/// Its build lacks that command.
struct Unknown {
    std::string command;
};

/// From M114: where the last planned move ends.
struct Position {
    Vec3 at;
};

/// From M211: the soft limits.
struct Limits {
    Box3 box;
};

/// From M115, such as "Marlin 2.1.2".
struct Identity {
    std::string firmware;
};

/// An error that is not about the line's number or checksum.
struct Complaint {
    std::string text;
};

/// Any other line, without its `echo:`. Those of M503 are among them.
struct Remark {
    std::string text;
};

using Reply = std::variant<Ok, Resend, Busy, Started, Halted, Unknown, Position, Limits, Identity,
                           Complaint, Remark>;

/// `line` has no line end.
Reply parse_reply(std::string_view line);

}  // namespace reticle::marlin

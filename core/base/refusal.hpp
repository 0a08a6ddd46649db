// The one exception that is meant for the operator's eyes.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "core/base/words.hpp"

namespace reticle {

/// Reticle will not do what was asked. The text says why, in shop words, and what to try.
class Refusal : public std::runtime_error {
public:
    explicit Refusal(const std::string& why, std::uint32_t line = 0)
        : std::runtime_error(why), line_(line) {}

    /// The line of the user's file that is at fault, counted from 1; 0 where there is none.
    std::uint32_t line() const { return line_; }

    /// The text, led by its line.
    std::string told() const { return line_ == 0 ? what() : tr("Line {}: {}", line_, what()); }

private:
    std::uint32_t line_;
};

}  // namespace reticle

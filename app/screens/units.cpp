#include "app/screens/units.hpp"

#include <fmt/core.h>

namespace reticle::screens {
namespace {

int places(bool inches, int decimals) {
    return inches ? std::min(decimals + 2, 4) : decimals;
}

bool is_zero(const std::string& digits) {
    return digits.find_first_of("123456789") == std::string::npos;
}

}  // namespace

std::string with_sign(double value, int decimals) {
    std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
    if (is_zero(digits)) return digits;
    return (value < 0 ? "−" : "+") + digits;
}

std::string Units::number(double mm, int decimals) const {
    const std::string digits =
        fmt::format("{:.{}f}", std::abs(mm) / size(), places(inches, decimals));
    return (mm < 0 && !is_zero(digits) ? "-" : "") + digits;
}

std::string Units::signed_length(double mm, int decimals) const {
    return with_sign(mm / size(), places(inches, decimals)) + " " + name();
}

std::string Units::feed(double mm_per_minute) const {
    return fmt::format("{:.{}f} {}/min", mm_per_minute / size(), inches ? 1 : 0, name());
}

}  // namespace reticle::screens

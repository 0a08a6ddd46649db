// The controller's work offsets, from $#, $G and its reports; and how to put back those that a
// reset clears.
#pragma once

#include "core/machine/controller.hpp"
#include "drivers/grbl/replies.hpp"

namespace reticle::grbl {

/// Lengths are kept in the unit of the reports, which is not known until $$ has been answered.
/// `unit` is that in millimetres.
class Zeros {
public:
    /// What a reset clears.
    struct Passing {
        int active = 0;
        std::optional<Vec3> g92;
        std::optional<double> tool_length;
    };

    void learn(const Feedback& feedback);
    void learn_origin(Vec3 reported) { reported_origin_ = reported; }
    void forget_origin() { reported_origin_.reset(); }

    Offsets offsets(double unit) const;
    Passing passing(double unit) const;
    /// G59.1 to G59.3, which Offsets cannot name.
    bool in_further_system() const { return in_further_system_; }

    /// For a machine that stands at `position`. None if nothing differs.
    std::vector<std::string> lines_to_restore(const Passing& wanted, Vec3 position, double unit);

private:
    Vec3 g92(double unit) const;

    Offsets stored_;
    Vec3 g92_;
    double tool_length_ = 0;
    bool in_further_system_ = false;
    std::optional<Vec3> reported_origin_;
    std::optional<Vec3> restored_g92_;
};

}  // namespace reticle::grbl

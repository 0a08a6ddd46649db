// One of a camera's automatics, and the setting that it steers.
#pragma once

#include "drivers/camera/controls.hpp"

namespace reticle::camera {

/// It remembers where it was frozen, so it outlives a connection.
class Automatic {
public:
    static Automatic exposure();
    static Automatic white_balance();
    static Automatic focus();

    /// The setting as the camera reports it now.
    std::optional<int> reading(const Controls& controls) const { return controls.get(setting_id_); }

    /// At `value`, or else where it was frozen before, or else where it is. If the camera will not
    /// have that, it is left as it was.
    void freeze(const Controls& controls, std::optional<int> value = std::nullopt);
    /// Puts the camera back as it was found.
    void thaw(const Controls& controls);
    /// The next `freeze` starts afresh.
    void forget();

    bool frozen() const { return frozen_; }
    /// Where it is or last was frozen, if the camera tells.
    std::optional<int> value() const { return value_; }

private:
    Automatic(std::uint32_t mode_id, int manual, std::uint32_t setting_id,
              std::optional<std::uint32_t> gain_id = std::nullopt)
        : mode_id_(mode_id), manual_(manual), setting_id_(setting_id), gain_id_(gain_id) {}

    struct Found {
        std::optional<int> mode;
        std::optional<int> setting;
    };

    std::uint32_t mode_id_;
    int manual_;  ///< the mode that turns it off
    std::uint32_t setting_id_;
    std::optional<std::uint32_t> gain_id_;  ///< a second setting that it steers

    std::optional<Found> found_;  ///< until that has been put back
    std::optional<int> value_;
    std::optional<int> gain_;
    bool frozen_ = false;
};

}  // namespace reticle::camera

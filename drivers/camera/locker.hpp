// Brings a camera's automatics into line with what is wished, a picture at a time.
#pragma once

#include <array>

#include "core/machine/camera.hpp"
#include "drivers/camera/automatic.hpp"

namespace reticle::camera {

struct Wishes {
    bool locked = false;
    std::optional<int> focus;
    unsigned unlockings = 0;  ///< so that one is not missed between two pictures

    bool operator==(const Wishes&) const = default;
};

struct Held {
    Locks locks;
    std::optional<int> focus;
};

/// For the capture thread alone. After a reconnection it freezes the same values again.
class Locker {
public:
    Held follow(const Controls& controls, const Wishes& wishes, const cv::Mat& picture,
                Seconds now);
    /// Puts the camera back as it was found, before its connection closes.
    void leave(const Controls& controls);

private:
    enum class Phase { free, settling, checking, locked };

    /// What would show that the automatics are still at work.
    struct Look {
        double brightness = 0;
        double warmth = 0;  ///< red over blue
        std::array<std::optional<int>, 3> readings;
        Seconds since = 0;
    };

    Look look(const Controls& controls, const cv::Mat& picture, Seconds now) const;
    void unlock(const Controls& controls);
    void settle(const Controls& controls, const Look& now);
    void check(const Controls& controls, const Look& now);

    Automatic exposure_ = Automatic::exposure();
    Automatic white_balance_ = Automatic::white_balance();
    Automatic focus_ = Automatic::focus();
    Wishes wishes_;
    Phase phase_ = Phase::free;
    Seconds phase_began_ = 0;
    Look steady_;
    int tries_ = 0;
    Locks to_restore_;  ///< what was frozen when the last connection closed
    bool connected_ = false;
};

}  // namespace reticle::camera

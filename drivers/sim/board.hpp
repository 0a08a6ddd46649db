// A simulated controller: bytes in, lines out, motors turned.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "core/machine/loop.hpp"
#include "drivers/sim/firmware.hpp"
#include "drivers/sim/mechanics.hpp"

namespace reticle::sim {

/// What survives a reset.
struct Memory {
    Firmware firmware = Firmware::grbl;
    std::map<int, double> settings;  ///< by GRBL's numbers, whatever the firmware
    std::array<Vec3, 8> places;      ///< G54 to G59, G28, G30
    bool blank = false;              ///< as it leaves the factory: the board complains once
    std::set<std::string> left_out;  ///< the M codes, such as "M3", that a Marlin build lacks

    /// The firmware's own defaults.
    static Memory factory(Firmware firmware = Firmware::grbl);
    /// A small router that homes, and whose G54 is the table frame.
    static Memory router(const Build& build, Firmware firmware = Firmware::grbl);

    Vec3 per_axis(int first) const {
        return {settings.at(first), settings.at(first + 1), settings.at(first + 2)};
    }
    Vec3 in_whole_steps(Vec3 position) const;
    /// With as many decimals as the firmware shows.
    std::string spelled(int number) const;
};

class Board {
public:
    using Output = std::function<void(const std::string& line)>;

    virtual ~Board() = default;

    /// Lines come without their line end.
    void connect(Output output) { output_ = std::move(output); }
    /// Also what a brown-out does.
    virtual void power_up() = 0;
    /// A board with no G-code port hears nothing on the wire.
    virtual void receive(std::string_view /*bytes*/) {}
    /// For a board with cables of its own.
    virtual void set_plugged(bool /*in*/) {}

    // For tests.
    virtual bool moving() const = 0;
    std::size_t bytes_dropped() const { return dropped_; }
    /// What a driver did that real iron would have suffered from; the first few.
    virtual std::vector<std::string> complaints() const { return {}; }

protected:
    void say(const std::string& line) const {
        if (output_) output_(line);
    }

    std::size_t dropped_ = 0;

private:
    Output output_;
};

std::unique_ptr<Board> make_board(Loop& loop, Mechanics& mechanics, const Memory& memory,
                                  unsigned seed = 1);

}  // namespace reticle::sim

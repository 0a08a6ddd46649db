// The real window on an X server of its own, worked with real pointer events.
#pragma once

#include <nlohmann/json.hpp>

#include "core/geometry/vec.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {

/// Waiting is for what the panel shows, never for a fixed time, so a slow machine only takes
/// longer.
class Operator {
public:
    /// `files` becomes the home folder, where the file browser starts.
    Operator(const ScratchFolder& files, const std::vector<std::string>& arguments,
             const std::string& size = "1280x800", std::vector<std::string> environment = {});

    nlohmann::json screen() const;
    bool shows(std::string_view text) const;
    void wait_for_text(std::string_view text) const;
    Box2 wait_for_target(const std::string& id) const;
    /// The position that the panel shows.
    Vec3 position() const;

    void tap(const std::string& id) const;
    void tap_at(Vec2 pixel) const;
    /// Keeps the finger down until the panel shows `until`.
    void hold(const std::string& id, std::string_view until) const;
    void finger(Vec2 pixel, bool down) const;
    void slide(Vec2 pixel) const;
    void type(std::string_view text) const;

    /// A row of a list, by what it says.
    void tap_text(std::string_view text) const;
    void drag(Vec2 from, Vec2 to) const;
    void xdotool(std::vector<std::string> words) const;
    void wait_until(std::string_view what, const std::function<bool()>& done) const;

    Process& panel() { return *panel_; }
    /// As an entry for the environment.
    const std::string& display() const { return display_; }

private:
    ScratchFolder scratch_;
    Process server_;
    std::string display_;
    std::optional<Process> panel_;
};

}  // namespace reticle::test

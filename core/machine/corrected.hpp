// A controller whose lost steps are made good. Its own count stays wrong by `error`, so everything
// is shifted on the way in and out; the rest of Reticle has true machine coordinates, and so zeros,
// clamps and the journal hold before and after. Nothing is stored, and homing ends it.
#pragma once

#include "core/machine/controller.hpp"

namespace reticle {

class Corrected final : public Controller {
public:
    explicit Corrected(Controller& inner) : inner_(inner) {}

    /// How far the tool is from where the controller believes.
    Vec3 error() const { return inner_.status().epoch == epoch_ ? error_ : Vec3{}; }
    /// The tool is that much further on than has been reported. Only at rest.
    void correct(Vec3 by);

    const ControllerStatus& status() const override;
    void set_position(Axes axes, Vec3 reads) override {
        inner_.set_position(axes, reads - error());
    }
    void jog_to(Vec3 target, double feed) override { inner_.jog_to(target - error(), feed); }
    void jog_toward(Vec3 limit, double feed) override { inner_.jog_toward(limit - error(), feed); }
    void probe(Vec3 target, double feed) override { inner_.probe(target - error(), feed); }
    void run(std::shared_ptr<const gcode::Program> program, std::size_t first,
             std::size_t last) override;
    /// Typed lines cannot be shifted, so those that could move or zero are refused.
    void send_lines(const std::vector<std::string>& lines) override;

    void home() override { inner_.home(); }
    void unlock() override { inner_.unlock(); }
    void select_work_system(int index) override { inner_.select_work_system(index); }
    void cancel_jog() override { inner_.cancel_jog(); }
    void pause() override { inner_.pause(); }
    void resume() override { inner_.resume(); }
    void stop() override { inner_.stop(); }
    void set_overrides(Overrides overrides) override { inner_.set_overrides(overrides); }
    void change_setting(const std::string& key, const std::string& value) override {
        inner_.change_setting(key, value);
    }
    void reverse(std::size_t axis) override { inner_.reverse(axis); }
    Pendant& pendant() override { return inner_.pendant(); }

private:
    Controller& inner_;
    Vec3 error_;
    std::uint64_t epoch_ = 0;  ///< that it holds for
    mutable ControllerStatus shown_;
};

}  // namespace reticle

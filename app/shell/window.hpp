// The window, and the input thread: it passes Stop, Pause and the end of a jog straight to the
// machine, and queues the rest.
#pragma once

#include <atomic>

#include "app/shell/input.hpp"
#include "app/wiring/host.hpp"

struct GLFWwindow;

namespace reticle::shell {

class Window {
public:
    /// Refuses if there is no display, or no OpenGL 3.3.
    explicit Window(const PanelOptions& options);
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    /// Takes input on this thread, which must be the main one, until close() or a signal.
    void take_input(Host& host);

    // For the drawing thread.
    void begin_drawing() const;
    void end_drawing() const;
    void present() const;
    Vec2 size() const { return {1.0 * width_, 1.0 * height_}; }
    /// Whether what was drawn has been lost since the last call.
    bool was_uncovered() { return uncovered_.exchange(false); }
    InputQueue& input() { return input_; }
    /// While text is being typed, a key that types does not also pause the machine.
    void set_typing(bool typing) { typing_ = typing; }
    void close();

private:
    void listen();
    void finger(Vec2 at, bool down);
    void key_down(const std::string& name);
    void key_up(const std::string& name);
    void let_go();
    void command(void (*deed)(Machine&)) const;

    GLFWwindow* window_ = nullptr;
    Host* host_ = nullptr;
    InputQueue input_;
    Vec2 at_;
    bool down_ = false;
    std::string held_key_;
    std::string held_target_;
    std::atomic<bool> typing_ = false;
    std::atomic<int> width_ = 0;
    std::atomic<int> height_ = 0;
    std::atomic<bool> uncovered_ = false;
    std::atomic<bool> closing_ = false;
};

}  // namespace reticle::shell

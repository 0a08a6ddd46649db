#include "app/shell/window.hpp"

#include <csignal>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "app/screens/keys.hpp"
#include "app/screens/layout.hpp"
#include "app/shell/key_names.hpp"

namespace reticle::shell {
namespace {

std::atomic<bool> signalled = false;
/// The drawing thread shares the X connection, and may take an event off it without waking this
/// one.
constexpr Seconds longest_sleep = 0.005;
/// A finger that is lost is lifted here, where no button is.
constexpr Vec2 nowhere{-1000, -1000};

[[noreturn]] void cannot(const std::string& what) {
    const char* why = nullptr;
    glfwGetError(&why);
    const std::string text = what + " (" + (why != nullptr ? why : "no reason given") + ").";
    glfwTerminate();
    throw Refusal(text);
}

Window& owner(GLFWwindow* window) {
    return *static_cast<Window*>(glfwGetWindowUserPointer(window));
}

}  // namespace

Window::Window(const PanelOptions& options) {
    if (glfwInit() == 0) cannot("The panel needs a display; `reticle simulate` does not");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);  // Stop must stay on the screen

    GLFWmonitor* monitor = options.width == 0 ? glfwGetPrimaryMonitor() : nullptr;
    const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr;
    int width = mode != nullptr ? mode->width : options.width != 0 ? options.width : 1280;
    int height = mode != nullptr ? mode->height : options.height != 0 ? options.height : 800;
    window_ = glfwCreateWindow(width, height, "Reticle", monitor, nullptr);
    if (window_ == nullptr) cannot("The panel needs OpenGL 3.3");
    glfwSetWindowSizeLimits(window_, 800, 480, GLFW_DONT_CARE, GLFW_DONT_CARE);
    glfwGetFramebufferSize(window_, &width, &height);
    width_ = width;
    height_ = height;
    listen();
}

Window::~Window() {
    glfwTerminate();
}

void Window::listen() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP})
        std::signal(number, [](int) { signalled = true; });
    glfwSetWindowUserPointer(window_, this);
    // The position comes from the events, in their order: asking for it would give a later one.
    glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
        owner(window).at_ = {x, y};
        if (owner(window).down_) owner(window).finger({x, y}, true);
    });
    glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int) {
        if (button == GLFW_MOUSE_BUTTON_LEFT)
            owner(window).finger(owner(window).at_, action == GLFW_PRESS);
    });
    glfwSetWindowFocusCallback(window_, [](GLFWwindow* window, int focused) {
        if (focused == 0) owner(window).let_go();
    });
    glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int scancode, int action, int) {
        if (action == GLFW_PRESS) owner(window).key_down(key_name(key, scancode));
        if (action == GLFW_RELEASE) owner(window).key_up(key_name(key, scancode));
    });
    glfwSetCharCallback(window_, [](GLFWwindow* window, unsigned code_point) {
        if (owner(window).typing_) owner(window).input_.push_typed(utf8(code_point));
    });
    glfwSetFramebufferSizeCallback(window_, [](GLFWwindow* window, int width, int height) {
        if (width <= 0 || height <= 0) return;
        owner(window).width_ = width;
        owner(window).height_ = height;
    });
    glfwSetWindowRefreshCallback(window_,
                                 [](GLFWwindow* window) { owner(window).uncovered_ = true; });
    glfwGetCursorPos(window_, &at_.x, &at_.y);
}

void Window::command(void (*deed)(Machine&)) const {
    const std::shared_ptr<Session> session = host_ != nullptr ? host_->session() : nullptr;
    if (session) deed(session->station().machine());
}

void Window::finger(Vec2 at, bool down) {
    if (down != down_) {
        const screens::Layout layout(size());
        if (!down) {
            command([](Machine& machine) { machine.end_jog(); });
        } else if (layout.stop.inset(-ui::gap, -ui::gap).contains(at / layout.scale)) {
            command([](Machine& machine) { machine.stop(); });
        } else if (layout.pause.contains(at / layout.scale)) {
            command([](Machine& machine) { machine.pause(); });
        }
        if (down) let_go();
    }
    if (!down && !down_) return;
    down_ = down;
    input_.push(at, down);
}

/// There is one finger: whatever comes down ends what was held, and that does not count as a tap.
void Window::let_go() {
    if (!down_ && held_key_.empty()) return;
    command([](Machine& machine) { machine.end_jog(); });
    down_ = false;
    held_key_.clear();
    input_.push(nowhere, false);
}

void Window::key_down(const std::string& name) {
    if (host_ == nullptr) return;
    const screens::KeyAction* action = screens::action_of(*host_->preferences(), name);
    const bool types = typing_ && (name.size() == 1 || name == "Space");
    if (action != nullptr && action->name == screens::stop_action) {
        command([](Machine& machine) { machine.stop(); });
    } else if (action != nullptr && action->name == screens::pause_action && !types) {
        command([](Machine& machine) { machine.pause(); });
    }
    let_go();
    if (action != nullptr && !types) {
        held_key_ = name;
        held_target_ = translated(action->target);
        input_.push(nowhere, true, held_target_);
    }
    input_.push_key(name);
}

void Window::key_up(const std::string& name) {
    if (name != held_key_) return;
    command([](Machine& machine) { machine.end_jog(); });
    held_key_.clear();
    input_.push(nowhere, false, held_target_);
}

void Window::take_input(Host& host) {
    host_ = &host;
    while (!closing_ && !signalled && glfwWindowShouldClose(window_) == 0)
        glfwWaitEventsTimeout(longest_sleep);
    host_ = nullptr;
}

void Window::close() {
    closing_ = true;
    glfwPostEmptyEvent();
}

void Window::begin_drawing() const {
    glfwMakeContextCurrent(window_);
    glfwSwapInterval(1);
}

void Window::end_drawing() const {
    glfwMakeContextCurrent(nullptr);
}

void Window::present() const {
    glfwSwapBuffers(window_);
}

}  // namespace reticle::shell

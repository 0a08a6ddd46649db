#include "app/shell/window.hpp"

#include <csignal>

#define GLFW_INCLUDE_NONE
#include <utility>

#include <GLFW/glfw3.h>

#include "app/screens/layout.hpp"

namespace reticle::shell {
namespace {

std::atomic<bool> signalled = false;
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
        if (focused == 0) owner(window).finger(nowhere, false);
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

void Window::finger(Vec2 at, bool down) {
    const bool changed = std::exchange(down_, down) != down;
    const std::shared_ptr<Session> session =
        changed && host_ != nullptr ? host_->session() : nullptr;
    if (session) {
        Machine& machine = session->station().machine();
        const screens::Layout layout(size());
        if (!down) machine.end_jog();
        if (down && layout.stop.inset(-ui::gap, -ui::gap).contains(at / layout.scale)) {
            machine.stop();
        } else if (down && layout.pause.contains(at / layout.scale)) {
            machine.pause();
        }
    }
    input_.push(at, down);
}

void Window::take_input(Host& host) {
    host_ = &host;
    while (!closing_ && !signalled && glfwWindowShouldClose(window_) == 0)
        glfwWaitEventsTimeout(0.2);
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

#include "app/shell/key_names.hpp"

#include <map>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

namespace reticle::shell {

std::string key_name(int glfw_key, int scancode) {
    static const std::map<int, const char*> names{{GLFW_KEY_SPACE, "Space"},
                                                  {GLFW_KEY_ESCAPE, "Escape"},
                                                  {GLFW_KEY_ENTER, "Enter"},
                                                  {GLFW_KEY_KP_ENTER, "Enter"},
                                                  {GLFW_KEY_TAB, "Tab"},
                                                  {GLFW_KEY_BACKSPACE, "Backspace"},
                                                  {GLFW_KEY_INSERT, "Insert"},
                                                  {GLFW_KEY_DELETE, "Delete"},
                                                  {GLFW_KEY_LEFT, "Left"},
                                                  {GLFW_KEY_RIGHT, "Right"},
                                                  {GLFW_KEY_UP, "Up"},
                                                  {GLFW_KEY_DOWN, "Down"},
                                                  {GLFW_KEY_PAGE_UP, "Page Up"},
                                                  {GLFW_KEY_PAGE_DOWN, "Page Down"},
                                                  {GLFW_KEY_HOME, "Home"},
                                                  {GLFW_KEY_END, "End"},
                                                  {GLFW_KEY_PAUSE, "Pause"},
                                                  {GLFW_KEY_KP_ADD, "Keypad +"},
                                                  {GLFW_KEY_KP_SUBTRACT, "Keypad -"},
                                                  {GLFW_KEY_KP_MULTIPLY, "Keypad *"},
                                                  {GLFW_KEY_KP_DIVIDE, "Keypad /"},
                                                  {GLFW_KEY_KP_DECIMAL, "Keypad ."}};
    if (const auto found = names.find(glfw_key); found != names.end()) return found->second;
    const auto within = [&](int first, int last) { return glfw_key >= first && glfw_key <= last; };
    if (within('!', '`')) return {static_cast<char>(glfw_key)};
    if (within(GLFW_KEY_F1, GLFW_KEY_F25)) return fmt::format("F{}", glfw_key - GLFW_KEY_F1 + 1);
    if (within(GLFW_KEY_KP_0, GLFW_KEY_KP_9))
        return fmt::format("Keypad {}", glfw_key - GLFW_KEY_KP_0);
    return fmt::format("Code {}", scancode);
}

/// The panel's fonts end before U+0800.
std::string utf8(unsigned code_point) {
    if (code_point < 0x80) return {static_cast<char>(code_point)};
    if (code_point >= 0x800) return "";
    return {static_cast<char>(0xC0U | code_point >> 6U),
            static_cast<char>(0x80U | (code_point & 0x3FU))};
}

}  // namespace reticle::shell

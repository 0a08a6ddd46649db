// Names for keys, by their place on a US keyboard, whatever the layout and Num Lock.
#pragma once

#include <string>

namespace reticle::shell {

std::string key_name(int glfw_key, int scancode);

std::string utf8(unsigned code_point);

}  // namespace reticle::shell

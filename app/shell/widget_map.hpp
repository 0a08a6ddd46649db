// For tests that drive the real window: with RETICLE_WIDGET_MAP set, that file always holds what
// is on the screen and where, as JSON. It is only written, so nothing can be pressed through it.
#pragma once

#include <string>

#include "app/widgets/widgets.hpp"

namespace reticle::shell {

class WidgetMap {
public:
    WidgetMap();
    void update(const ui::Ui& ui);

private:
    std::string path_;
    std::string written_;
};

}  // namespace reticle::shell

// The rows of the file browser, each with a picture of its program.
#pragma once

#include <future>
#include <map>

#include "app/screens/context.hpp"
#include "core/shop/thumbnail.hpp"

namespace reticle::screens {

/// Makes the pictures one at a time in the background, for the rows that are being drawn.
class FileRows {
public:
    void draw(Context& context, Rect row, const Listed& entry, bool with_folder, bool as_program);

private:
    const Thumbnail* thumbnail(Context& context, const Listed& file);

    struct Picture {
        Stamp stamp;
        std::shared_future<Thumbnail> thumbnail;
    };
    std::map<std::filesystem::path, Picture> pictures_;
    std::shared_future<Thumbnail> latest_;
};

}  // namespace reticle::screens

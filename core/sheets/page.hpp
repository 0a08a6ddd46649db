// One page of a PDF, drawn in millimetres with Y up.
#pragma once

#include <memory>

#include <cairo.h>

#include "core/sheets/sheets.hpp"

namespace reticle::sheets {

class Page {
public:
    /// What a printer can reach of the upright or the turned paper, above the ruler.
    static Vec2 room(Paper paper, bool upright);

    /// `content` is centred in that room, and keeps its own coordinates. Refuses if it has none.
    Page(Paper paper, const Box2& content);
    Page(const Page&) = delete;
    Page& operator=(const Page&) = delete;

    void fill(const Mark& mark);
    /// A faint line to cut along.
    void outline(const Box2& box);

    /// Adds the ruler and the caption, and gives the file's bytes.
    std::string finish(const std::string& caption);

private:
    void draw_ruler();
    void write(const std::string& text, Vec2 start);

    Vec2 size_;
    std::string bytes_;
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context_;
};

}  // namespace reticle::sheets

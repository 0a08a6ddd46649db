#include "drivers/sim/finish.hpp"

#include <array>
#include <map>
#include <mutex>

#include <opencv2/imgproc.hpp>

namespace reticle::sim {
namespace {

constexpr int tile_side = 512;
constexpr double texels_per_mm = 4;

/// Random blotches, so many to a tile each way, that vary the brightness by `depth`.
struct Octave {
    cv::Size count;
    double depth = 0;
};

struct Finish {
    unsigned face = 0;
    unsigned wall = 0;
    unsigned groove = 0;
    std::array<Octave, 3> grain;
};

const Finish& finish_of(Stuff stuff) {
    static const std::array<Octave, 3> fibres{
        {{{8, 8}, 0.015}, {{64, 128}, 0.018}, {{256, 512}, 0.03}}};
    static const std::array<Octave, 3> brushed{
        {{{4, 8}, 0.02}, {{4, 128}, 0.018}, {{16, 512}, 0.025}}};
    static const std::array<Octave, 3> smooth{
        {{{4, 4}, 0.006}, {{32, 32}, 0.004}, {{256, 256}, 0.006}}};
    static const std::map<Stuff, Finish> finishes{
        {Stuff::mdf, {0xc29e6c, 0xbb9562, 0x6e5232, fibres}},
        {Stuff::aluminium, {0xc3c7cc, 0xbfc3c8, 0xf0f2f4, brushed}},
        {Stuff::dark_plastic, {0x27292d, 0x2b2d31, 0x55585e, fibres}},
        {Stuff::scrap, {0xeeece6, 0xbb9562, 0x54402a, smooth}},
        {Stuff::steel, {0x464d57, 0x4c525b, 0x464d57, brushed}}};
    return finishes.at(stuff);
}

/// It joins up with itself on every side.
cv::Mat blotches(const Octave& octave, cv::RNG& random) {
    constexpr int overlap = 2;  // the reach of cubic interpolation
    cv::Mat coarse(octave.count, CV_32F);
    random.fill(coarse, cv::RNG::NORMAL, 0, octave.depth);
    cv::copyMakeBorder(coarse, coarse, overlap, overlap, overlap, overlap, cv::BORDER_WRAP);
    const cv::Point zoom(tile_side / octave.count.width, tile_side / octave.count.height);
    cv::Mat fine;
    cv::resize(coarse, fine, {}, zoom.x, zoom.y, cv::INTER_CUBIC);
    return fine({zoom * overlap, cv::Size(tile_side, tile_side)});
}

cv::Mat make_tile(const Finish& finish) {
    cv::RNG random(finish.face);
    cv::Mat light(tile_side, tile_side, CV_32F, cv::Scalar(1));
    for (const Octave& octave : finish.grain) light += blotches(octave, random);
    std::vector<cv::Mat> channels(4, cv::Mat());
    for (unsigned i = 0; i < 3; ++i)
        light.convertTo(channels[i], CV_8U, finish.face >> 8 * i & 255U);
    channels[3] = cv::Mat(light.size(), CV_8U, cv::Scalar(255));
    cv::Mat tile;
    cv::merge(channels, tile);
    return tile;
}

/// Made at the first call for each finish.
const cv::Mat& tile_of(const Finish& finish) {
    static std::mutex mutex;
    static std::map<const Finish*, cv::Mat> tiles;
    const std::scoped_lock lock(mutex);
    cv::Mat& tile = tiles[&finish];
    if (tile.empty()) tile = make_tile(finish);
    return tile;
}

void paint_tiled(const Canvas& canvas, const Finish& finish) {
    cairo_t* cr = canvas.get();
    const Surface tile = surface_of(tile_of(finish), CAIRO_FORMAT_ARGB32);
    cairo_save(cr);
    cairo_scale(cr, 1 / texels_per_mm, 1 / texels_per_mm);
    cairo_set_source_surface(cr, tile.get(), 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_paint(cr);
    cairo_restore(cr);
}

}  // namespace

unsigned wall_colour(Stuff stuff) {
    return finish_of(stuff).wall;
}

unsigned groove_colour(Stuff stuff) {
    return finish_of(stuff).groove;
}

void paint_grain(const Canvas& canvas, Stuff stuff) {
    paint_tiled(canvas, finish_of(stuff));
}

void paint_worn_table(const Canvas& canvas) {
    static const Finish table{.face = 0x74726c,
                              .grain = {{{{8, 8}, 0.03}, {{32, 64}, 0.025}, {{256, 256}, 0.03}}}};
    paint_tiled(canvas, table);
}

}  // namespace reticle::sim

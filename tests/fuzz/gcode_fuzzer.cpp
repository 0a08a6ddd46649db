// Any bytes are either refused in plain ASCII, or come out of every writer as lines fit to send.
#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "core/gcode/abilities.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"
#include "core/gcode/timing.hpp"
#include "core/gcode/writer.hpp"

namespace reticle::gcode {
namespace {

/// Long runs are within the limits, but would starve the search.
struct TooLong {};
constexpr std::size_t most_steps_to_write = 300;
constexpr double most_length_to_write = 3000;

void require(bool holds, std::string_view what) {
    if (holds) return;
    fmt::print(stderr, "Broken: {}\n", what);
    std::abort();
}

void require_printable(std::string_view text) {
    require(std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; }), text);
}

void write(const Program& program, Dialect dialect) {
    const auto adapted = std::make_shared<const Program>(adapt(program, dialect));
    Writer writer(adapted, dialect, 0, adapted->steps.size());
    std::string text;
    while (const auto line = writer.next()) {
        require(line->text.size() < 80, line->text);
        require(line->text.find_first_not_of("ADFGHIJKMPQRSTXYZ0123456789.- ") == std::string::npos,
                line->text);
        text += line->text + '\n';
    }
    try {
        read_program(text);
    } catch (const Refusal& refusal) {
        // An arc that this reader rejects, a controller would too.
        const std::string why = refusal.told();
        require(why.find("radius") == std::string::npos && why.find("R'") == std::string::npos,
                why);
    }
}

template <class Work>
void refusing_plainly(Work work) {
    try {
        work();
    } catch (const Refusal& refusal) {
        require_printable(refusal.what());
    }
}

void read_and_write(std::string_view bytes) {
    const Program program = read_program(bytes, {.block_delete = bytes.size() % 2 == 0,
                                                 .lathe = bytes.size() % 7 == 0,
                                                 .own_m_codes = {64},
                                                 .tools = {{1, {.diameter = 3}}},
                                                 .progress = [](double) { throw TooLong{}; }});
    for (const Warning& warning : program.warnings) require_printable(warning.text);
    const Summary summary = summarize(program);
    const std::vector<float> elapsed = elapsed_seconds(program, {});
    require(std::isfinite(summary.cut_length + summary.rapid_length), "lengths are finite");
    require(elapsed.empty() || std::isfinite(elapsed.back()), "the time is finite");
    if (program.steps.size() > most_steps_to_write || summary.cut_length > most_length_to_write)
        return;

    for (const Affine& map : {Affine{}, Affine::turning(0.5) * Affine::scaling({1.001, -1})}) {
        const Program placed = place(program, map);
        for (const Dialect dialect :
             {Dialect::grbl, Dialect::linuxcnc, Dialect::marlin, Dialect::nk105}) {
            refusing_plainly([&] { write(placed, dialect); });
        }
    }
}

}  // namespace
}  // namespace reticle::gcode

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticle::gcode;
    try {
        refusing_plainly([&] { read_and_write({reinterpret_cast<const char*>(data), size}); });
    } catch (const TooLong&) {
        return -1;  // not worth keeping
    }
    return 0;
}

#include "core/shop/history.hpp"

#include "core/base/text.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {
namespace {

/// In the order of PastEvent::Kind.
const std::vector<std::string_view> kinds{"done", "stopped", "failed", "interrupted", "alarm"};

}  // namespace

History read_history(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(history_format);
    History history;
    for (TomlReader& event : top.tables("event")) {
        const auto kind = std::ranges::find(kinds, event.word("kind", kinds)) - kinds.begin();
        history.push_back(
            {static_cast<PastEvent::Kind>(kind), event.text("program"), event.text("text"),
             static_cast<std::uint32_t>(event.whole("finished_line", 0, 2'000'000'000)),
             event.number("seconds", 0, 1e9),
             static_cast<std::int64_t>(event.number("time", 0, 1e11))});
        event.finish();
    }
    top.finish();
    return history;
}

void write_history(const std::filesystem::path& path, const History& history) {
    toml::table top{{"format", history_format}};
    for (const PastEvent& event : history) {
        add_section(top, "event",
                    toml::table{{"kind", kinds.at(static_cast<std::size_t>(event.kind))},
                                {"program", as_plain_text(event.program)},
                                {"text", as_plain_text(event.text)},
                                {"finished_line", event.finished_line},
                                {"seconds", std::round(event.seconds)},
                                {"time", event.time}});
    }
    write_toml(path, top);
}

}  // namespace reticle

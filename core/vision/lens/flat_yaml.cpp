#include "core/vision/lens/flat_yaml.hpp"

#include <algorithm>

#include <yaml.h>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t most_depth = 16;
constexpr std::size_t most_key_bytes = 80;

class Events {
public:
    explicit Events(const std::string& text) {
        yaml_parser_initialize(&parser_);
        yaml_parser_set_input_string(&parser_, reinterpret_cast<const yaml_char_t*>(text.data()),
                                     text.size());
    }
    ~Events() {
        yaml_event_delete(&event_);
        yaml_parser_delete(&parser_);
    }
    Events(const Events&) = delete;
    Events& operator=(const Events&) = delete;

    yaml_event_type_t next() {
        yaml_event_delete(&event_);
        if (yaml_parser_parse(&parser_, &event_) == 0) {
            throw Refusal(tr("The camera file is not valid YAML."), line_of(parser_.problem_mark));
        }
        return event_.type;
    }

    std::uint32_t line() const { return line_of(event_.start_mark); }

    std::string word() const {
        if (event_.type != YAML_SCALAR_EVENT) return "*";
        return {reinterpret_cast<const char*>(event_.data.scalar.value), event_.data.scalar.length};
    }

private:
    static std::uint32_t line_of(const yaml_mark_t& mark) {
        return static_cast<std::uint32_t>(mark.line + 1);
    }

    yaml_parser_t parser_{};
    yaml_event_t event_{};
};

/// A list or mapping that is being read.
struct Level {
    std::string path;
    bool mapping = false;
    std::string key;  ///< the path of the value that is due; empty when a key is

    const std::string& due() const { return mapping ? key : path; }
};

/// OpenCV's first line, `%YAML:1.0`, is not YAML; nor are the tabs that people indent with.
void make_standard(std::string& text) {
    std::ranges::replace(text, '\t', ' ');
    for (std::size_t at = 0; (at = text.find("%YAML", at)) != std::string::npos;) text[at] = '#';
}

}  // namespace

FlatYaml read_flat_yaml(std::string text) {
    make_standard(text);
    Events events(text);
    FlatYaml entries;
    std::vector<Level> open(1);
    for (yaml_event_type_t type{}; (type = events.next()) != YAML_STREAM_END_EVENT;) {
        Level& level = open.back();
        if (type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT) {
            if (open.size() > most_depth)
                throw Refusal(tr("The file is nested too deeply."), events.line());
            open.push_back({level.due(), type == YAML_MAPPING_START_EVENT});
        } else if (type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT) {
            open.pop_back();
            open.back().key.clear();
        } else if (type != YAML_SCALAR_EVENT && type != YAML_ALIAS_EVENT) {
            continue;
        } else if (level.mapping && level.key.empty()) {
            const std::string name = lower_case(events.word().substr(0, most_key_bytes));
            level.key = level.path.empty() ? name : level.path + "/" + name;
            const bool fresh = entries.try_emplace(level.key, YamlEntry{{}, events.line()}).second;
            if (!fresh && open.size() == 2)
                throw Refusal(tr("{} is given twice.", printable(name)), events.line());
        } else {
            entries[level.due()].words.push_back(events.word());
            level.key.clear();
        }
    }
    return entries;
}

}  // namespace reticle::vision

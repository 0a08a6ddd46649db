#include "core/store/toml_reader.hpp"

#include <charconv>
#include <sstream>

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle {
namespace {

constexpr std::size_t most_bytes = 1U << 20U;

std::optional<double> number_within(const toml::node& node, double least, double most) {
    const std::optional<double> value = node.value<double>();
    return value && *value >= least && *value <= most ? value : std::nullopt;
}

constexpr std::string_view escaped = "escaped:";

std::filesystem::path restored_path(std::string_view stored) {
    if (!stored.starts_with(escaped)) return stored;
    std::string bytes;
    for (std::size_t i = escaped.size(); i < stored.size(); ++i) {
        auto byte = static_cast<unsigned char>(stored[i]);
        if (byte == '%' && i + 2 < stored.size()) {
            std::from_chars(&stored[i + 1], &stored[i + 1] + 2, byte, 16);
            i += 2;
        }
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

}  // namespace

std::string stored_path(const std::filesystem::path& path) {
    std::string bytes = path.string();
    if (as_plain_text(bytes) == bytes && !bytes.starts_with(escaped)) return bytes;
    std::string stored(escaped);
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        stored += code < ' ' || code > '~' || code == '%' ? fmt::format("%{:02X}", code)
                                                          : std::string(1, byte);
    }
    return stored;
}

void add_section(toml::table& table, std::string_view key, toml::table section) {
    table.emplace<toml::array>(key).first->second.as_array()->push_back(std::move(section));
}

toml::table read_toml(const std::filesystem::path& path) {
    try {
        return toml::parse(as_plain_text(read_file(path, most_bytes)));
    } catch (const toml::parse_error& error) {
        throw Refusal(fmt::format("{}: {}.", path.filename().string(), error.description()),
                      error.source().begin.line);
    }
}

void write_toml(const std::filesystem::path& path, const toml::table& table) {
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(path.parent_path(), reported_by_the_write);
    std::ostringstream text;
    text << table << '\n';
    replace_file(path, text.str());
}

const toml::node& TomlReader::take(std::string_view key) {
    if (!has(key)) refuse(key, tr("is missing"));
    taken_.emplace(key);
    return *table_->get(key);
}

std::string TomlReader::text(std::string_view key) {
    const std::optional<std::string> value = take(key).value<std::string>();
    if (!value) refuse(key, tr("must be text in quotes"));
    return *value;
}

std::vector<std::string> TomlReader::texts(std::string_view key) {
    if (!has(key)) return {};
    const toml::array* array = take(key).as_array();
    if (array == nullptr || !std::ranges::all_of(*array, &toml::node::is_string)) {
        refuse(key, tr("must be a list of texts in quotes"));
    }
    std::vector<std::string> values;
    for (const toml::node& item : *array) values.push_back(item.as_string()->get());
    return values;
}

std::filesystem::path TomlReader::path(std::string_view key) {
    return restored_path(text(key));
}

std::vector<std::filesystem::path> TomlReader::paths(std::string_view key) {
    std::vector<std::filesystem::path> values;
    std::ranges::transform(texts(key), std::back_inserter(values), restored_path);
    return values;
}

std::vector<double> TomlReader::list(std::string_view key, double most_either_way) {
    const toml::array* array = take(key).as_array();
    std::vector<double> values;
    for (std::size_t i = 0; array != nullptr && i < array->size(); ++i) {
        if (const auto value = number_within((*array)[i], -most_either_way, most_either_way))
            values.push_back(*value);
    }
    if (array == nullptr || values.size() != array->size())
        refuse(key, tr("must be a list of numbers"));
    return values;
}

std::string_view TomlReader::word(std::string_view key,
                                  const std::vector<std::string_view>& words) {
    const auto found = std::ranges::find(words, lower_case(text(key)));
    if (found == words.end()) refuse(key, tr("must be {}", fmt::join(words, " or ")));
    return *found;
}

double TomlReader::number(std::string_view key, double least, double most) {
    const std::optional<double> value = number_within(take(key), least, most);
    if (!value) refuse(key, tr("must be a number from {} to {}", least, most));
    return *value;
}

int TomlReader::whole(std::string_view key, int least, int most) {
    const double value = number(key, least, most);
    if (value != std::floor(value)) refuse(key, tr("must be a whole number"));
    return static_cast<int>(value);
}

std::vector<int> TomlReader::wholes(std::string_view key, int least, int most) {
    const toml::array* array = take(key).as_array();
    const std::string form = tr("must be a list of whole numbers from {} to {}", least, most);
    if (array == nullptr) refuse(key, form);
    std::vector<int> result;
    for (const toml::node& each : *array) {
        const std::optional<double> value = number_within(each, least, most);
        if (!value || !each.is_integer()) refuse(key, form);
        result.push_back(static_cast<int>(*value));
    }
    return result;
}

bool TomlReader::flag(std::string_view key) {
    const std::optional<bool> value = take(key).value_exact<bool>();
    if (!value) refuse(key, tr("must be true or false"));
    return *value;
}

void TomlReader::check_format(int newest) {
    if (whole("format", 1, 1'000'000) > newest) refuse("format", tr("is that of a newer Reticle"));
}

Vec3 TomlReader::numbers(std::string_view key, std::size_t count, double least, double most) {
    const toml::array* array = take(key).as_array();
    const std::string form = tr("must be {} numbers from {} to {}", count, least, most);
    if (array == nullptr || array->size() != count) refuse(key, form);
    Vec3 result;
    for (std::size_t i = 0; i < count; ++i) {
        const std::optional<double> value = number_within((*array)[i], least, most);
        if (!value) refuse(key, form);
        result[i] = *value;
    }
    return result;
}

Vec2 TomlReader::pair(std::string_view key, double most_either_way) {
    return numbers(key, 2, -most_either_way, most_either_way).xy();
}

Vec3 TomlReader::triple(std::string_view key, double least, double most) {
    return numbers(key, 3, least, most);
}

TomlReader TomlReader::table(std::string_view key) {
    const toml::table* inner = take(key).as_table();
    if (inner == nullptr) refuse(key, tr("must be a section, [{}]", key));
    return {*inner, file_};
}

std::vector<TomlReader> TomlReader::tables(std::string_view key) {
    std::vector<TomlReader> result;
    if (!has(key)) return result;
    const toml::node& list = take(key);
    if (list.is_array() && list.as_array()->empty()) return result;
    if (!list.is_array_of_tables()) refuse(key, tr("must be sections, [[{}]]", key));
    for (const toml::node& each : *list.as_array()) result.emplace_back(*each.as_table(), file_);
    return result;
}

void TomlReader::finish() const {
    for (const auto& [key, value] : *table_) {
        if (!taken_.contains(key.str()))
            refuse(key.str(), tr("is not a setting that Reticle knows"));
    }
}

void TomlReader::refuse(std::string_view key, std::string_view fault) const {
    const toml::node& place = has(key) ? *table_->get(key) : *table_;
    throw Refusal(fmt::format("{}: '{}' {}.", file_.filename().string(), printable(key), fault),
                  place.source().begin.line);
}

}  // namespace reticle

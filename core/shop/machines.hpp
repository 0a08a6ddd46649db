// The shop's machines, each a folder with a profile, a tool rack and a name.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace reticle {

inline constexpr int machine_name_format = 1;

struct KnownMachine {
    /// The number of its folder, which a new name does not change. Empty for the usual machine.
    std::string id;
    std::string name;  ///< the operator's; it may be empty
    std::filesystem::path profile;
};

/// Each change is refused, with the cause, if it cannot be made.
class Machines {
public:
    explicit Machines(std::filesystem::path config) : config_(std::move(config)) {}

    /// The usual one first, whether or not it has a profile yet.
    std::vector<KnownMachine> all() const;

    KnownMachine add(const std::string& name) const;
    void rename(const std::string& id, const std::string& name) const;
    /// Its files are kept in the folder `removed`.
    void remove(const std::string& id) const;

    /// One that no machine has had.
    std::string unused_id() const;

private:
    std::filesystem::path folder_of(const std::string& id) const;
    std::string checked(std::string name, const std::string& id) const;

    std::filesystem::path config_;
};

bool is_machine_id(std::string_view text);
std::string read_machine_name(const std::filesystem::path& path);
/// The text of a name's file.
std::string machine_name_file(const std::string& name);

}  // namespace reticle

// What the watch has seen: thinned for the panel, and as a CSV file for each job.
#pragma once

#include <deque>
#include <fstream>
#include <map>

#include "core/watch/report.hpp"

namespace reticle::watch {

inline constexpr std::size_t logs_kept = 100;

/// A name in that folder, from the time and the job's name. The oldest logs are removed.
std::filesystem::path new_log_in(const std::filesystem::path& folder, const std::string& job);

class Record {
public:
    Record() = default;
    Record(const Record&) = delete;
    Record& operator=(const Record&) = delete;
    ~Record() { end_job(); }

    /// Forgets the last job. Refuses a log that cannot be written; an empty path is none.
    void begin_job(Seconds now, const std::filesystem::path& log);
    /// False if the log could not be written whole.
    bool end_job();

    /// One that `stands_out` is never thinned away.
    void add(const Sample& sample, bool stands_out);
    /// `event` is one of a few fixed words.
    void note(Seconds time, std::string_view event, std::uint32_t line,
              std::optional<Vec3> error = {});

    /// Fills in `recent`, `seen` and `log`.
    void show(Report& report, Seconds now);

private:
    void write_until(Seconds time);
    void extend_seen(const Sample& sample);

    std::deque<Sample> recent_;
    std::array<Seconds, 2> last_kept_{-infinity, -infinity};  ///< for X and Y, and for Z

    bool in_job_ = false;
    Seconds began_ = 0;
    std::filesystem::path path_;
    std::ofstream log_;
    std::multimap<Seconds, std::string> rows_;  ///< waiting for any from a slower camera
    Seconds flushed_ = 0;

    std::vector<std::vector<Vec3>> seen_;
    std::size_t points_ = 0;
    double spacing_ = 0;
    Seconds last_seen_ = -infinity;
    double z_error_ = 0;
    std::shared_ptr<const std::vector<std::vector<Vec3>>> shown_;
    Seconds shown_at_ = -infinity;
};

}  // namespace reticle::watch

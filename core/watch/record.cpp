#include "core/watch/record.hpp"

#include <ctime>
#include <utility>

#include <fmt/chrono.h>

#include "core/base/refusal.hpp"

namespace reticle::watch {
namespace {

namespace fs = std::filesystem;

constexpr Seconds recent_kept = 30;
constexpr Seconds sample_period = 0.09;
constexpr Seconds rows_wait = 4;
constexpr Seconds showing_period = 0.5;
/// The path seen is broken after this long without a frame.
constexpr Seconds longest_gap = 0.3;
constexpr double first_spacing = 0.2;
constexpr std::size_t most_points = 20'000;

void remove_oldest(const fs::path& folder) {
    std::error_code ignored;
    std::vector<fs::path> logs;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".csv") logs.push_back(entry.path());
    }
    std::ranges::sort(logs);
    for (std::size_t i = 0; i + logs_kept <= logs.size(); ++i) fs::remove(logs[i], ignored);
}

std::string cells(Vec3 values, Axes shown) {
    std::string text;
    for (std::size_t axis = 0; axis < 3; ++axis)
        text += shown[axis] ? fmt::format(",{:.3f}", values[axis]) : ",";
    return text;
}

/// Every other point, and none of the stretches that are then too short to draw.
std::size_t halve(std::vector<std::vector<Vec3>>& stretches) {
    std::erase_if(stretches, [](const std::vector<Vec3>& points) { return points.size() < 3; });
    std::size_t left = 0;
    for (std::vector<Vec3>& points : stretches) {
        const std::size_t kept = (points.size() + 1) / 2;
        for (std::size_t i = 0; i < kept; ++i) points[i] = points[2 * i];
        points.resize(kept);
        left += kept;
    }
    return left;
}

}  // namespace

fs::path new_log_in(const fs::path& folder, const std::string& job) {
    std::error_code ignored;  // it shows when the log is opened
    fs::create_directories(folder, ignored);
    remove_oldest(folder);
    std::string name = job.substr(0, std::min(job.rfind('.'), std::size_t{60}));
    std::ranges::replace_if(name, [](unsigned char c) { return c > 127 || !std::isalnum(c); }, '-');
    const std::string stem =
        fmt::format("{:%Y-%m-%d-%H%M%S}-{}", fmt::localtime(std::time(nullptr)), name);
    fs::path path = folder / (stem + ".csv");
    for (int i = 2; fs::exists(path, ignored); ++i)
        path = folder / fmt::format("{}-{}.csv", stem, i);
    return path;
}

void Record::begin_job(Seconds now, const fs::path& log) {
    end_job();
    in_job_ = true;
    began_ = flushed_ = now;
    seen_.clear();
    points_ = 0;
    spacing_ = first_spacing;
    shown_.reset();
    path_.clear();
    if (log.empty()) return;
    log_.open(log, std::ios::binary);
    if (!log_) throw Refusal(tr("The watch's log cannot be written to {}.", log.string()));
    path_ = log;
    log_ << "t,line,x,y,z,error_x,error_y,error_z,event\n";
}

bool Record::end_job() {
    if (std::exchange(in_job_, false)) shown_.reset();
    if (!log_.is_open()) return true;
    write_until(infinity);
    log_.close();
    return !log_.fail();
}

void Record::add(const Sample& sample, bool stands_out) {
    if (in_job_) extend_seen(sample);
    Seconds& last = last_kept_[sample.seen.z ? 1 : 0];
    if (!stands_out && sample.time - last < sample_period) return;
    last = sample.time;
    recent_.insert(std::ranges::upper_bound(recent_, sample.time, {}, &Sample::time), sample);
    while (recent_.front().time < sample.time - recent_kept) recent_.pop_front();
    if (!log_.is_open() || sample.time < began_) return;
    rows_.emplace(sample.time, fmt::format("{}{}{},", sample.line, cells(sample.planned, all_axes),
                                           cells(sample.error, sample.seen)));
    if (sample.time - flushed_ > 1) write_until(sample.time - rows_wait);
}

void Record::note(Seconds time, std::string_view event, std::uint32_t line,
                  std::optional<Vec3> error) {
    if (!log_.is_open()) return;
    rows_.emplace(time,
                  fmt::format("{},,,{},{}", line,
                              cells(error.value_or(Vec3{}), error ? all_axes : Axes{}), event));
}

void Record::write_until(Seconds time) {
    flushed_ = time + rows_wait;
    for (auto row = rows_.begin(); row != rows_.end() && row->first <= time; row = rows_.erase(row))
        log_ << fmt::format("{:.3f},{}\n", row->first - began_, row->second);
    log_.flush();
}

void Record::extend_seen(const Sample& sample) {
    if (sample.seen.z) {
        z_error_ = sample.error.z;
        return;
    }
    const Vec3 point = sample.planned + with_z(sample.error.xy(), z_error_);
    if (sample.time - std::exchange(last_seen_, sample.time) > longest_gap || seen_.empty())
        seen_.emplace_back();
    if (!seen_.back().empty() && length(point - seen_.back().back()) < spacing_) return;
    seen_.back().push_back(point);
    if (++points_ < most_points) return;
    points_ = halve(seen_);
    spacing_ *= 2;
}

void Record::show(Report& report, Seconds now) {
    if (!shown_ || (in_job_ && now - shown_at_ > showing_period)) {
        shown_ = std::make_shared<const std::vector<std::vector<Vec3>>>(seen_);
        shown_at_ = now;
    }
    report.recent.assign(std::ranges::lower_bound(recent_, now - recent_kept, {}, &Sample::time),
                         recent_.end());
    report.seen = shown_;
    report.log = path_;
}

}  // namespace reticle::watch

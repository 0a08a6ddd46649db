#include "core/base/log.hpp"

#include <spdlog/async_logger.h>
#include <spdlog/details/thread_pool.h>
#include <spdlog/sinks/rotating_file_sink.h>

#include "core/base/text.hpp"

namespace reticle {
namespace {

constexpr std::size_t file_bytes = 2U << 20U;
constexpr std::size_t files_kept = 3;
constexpr std::size_t queue_length = 1024;

// Written on a thread of its own, so that a slow disk never holds up the machine thread.
std::shared_ptr<spdlog::details::thread_pool> writer;
std::shared_ptr<spdlog::logger> logger;

void write(spdlog::level::level_enum level, std::string_view text) {
    if (logger) logger->log(level, spdlog::string_view_t(printable(text, 400)));
}

}  // namespace

void log_to_file(const std::filesystem::path& path) {
    try {
        auto file = std::make_shared<spdlog::sinks::rotating_file_sink_mt>(path.string(),
                                                                           file_bytes, files_kept);
        writer = std::make_shared<spdlog::details::thread_pool>(queue_length, 1);
        logger = std::make_shared<spdlog::async_logger>(
            "reticle", std::move(file), writer, spdlog::async_overflow_policy::overrun_oldest);
        logger->flush_on(spdlog::level::info);
    } catch (const spdlog::spdlog_ex& error) {
        fmt::print(stderr, "No log will be kept: {}\n", error.what());
    }
}

void log_info(std::string_view text) {
    write(spdlog::level::info, text);
}

void log_warning(std::string_view text) {
    write(spdlog::level::warn, text);
}

}  // namespace reticle

#include "drivers/marlin/pacer.hpp"

#include <span>
#include <vector>

#include "drivers/common/motion.hpp"

namespace reticle::marlin {
namespace {

using Piece = Pacer::Piece;

/// From rest Marlin waits this long for its first three moves, so as to have something to plan.
constexpr Seconds start_delay = 0.1;
constexpr std::size_t moves_to_start = 3;
/// A piece is never so long that it alone, from rest to rest, would fill the queue.
constexpr Seconds longest_braking = 0.15;
/// A board that is quicker than the model only looks less far ahead. One that is slower would
/// fall ever further behind.
constexpr double caution = 0.85;
constexpr double shortest_piece = 0.002;

double speed_after(double speed, const Piece& piece) {
    return std::sqrt(speed * speed + 2 * piece.acceleration * piece.length);
}

double corner_speed(Vec3 in, const Piece& out, double deviation) {
    const double sine = std::sqrt(std::clamp((1 + dot(in, out.along)) / 2, 0.0, 1 - 1e-12));
    return std::sqrt(out.acceleration * deviation * sine / (1 - sine));
}

Seconds duration_of(const Piece& piece, double entry, double exit) {
    const double a = piece.acceleration;
    const double peak =
        std::min(piece.speed, std::sqrt(a * piece.length + (entry * entry + exit * exit) / 2));
    const double ramps = (2 * peak * peak - entry * entry - exit * exit) / (2 * a);
    return (2 * peak - entry - exit) / a + (piece.length - ramps) / peak;
}

/// The speed at the end of each piece, the last of which is rest.
std::vector<double> plan(std::span<const Piece> pieces, double entry) {
    std::vector<double> exits(pieces.size());
    for (std::size_t i = pieces.size() - 1; i > 0; --i) {
        exits[i - 1] = std::min(pieces[i].corner_speed, speed_after(exits[i], pieces[i]));
    }
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        entry = exits[i] = std::min(exits[i], speed_after(entry, pieces[i]));
    }
    return exits;
}

}  // namespace

Piece Pacer::cut(Vec3 target, double speed, const Dynamics& dynamics, Seconds duration) const {
    const gcode::MotionLimits& limits = dynamics.axes;
    const double left = length(target - end());
    Piece piece{.along = (target - end()) / left};
    piece.speed = std::min(speed, limit_along(piece.along, limits.max_rate) / 60);
    piece.acceleration = caution * std::min(dynamics.path_acceleration,
                                            limit_along(piece.along, limits.acceleration));
    if (!empty()) {
        piece.corner_speed =
            std::min({last_.speed, piece.speed,
                      corner_speed(last_.along, piece, limits.junction_deviation)});
    }
    piece.reached =
        std::min({std::min(last_.reached, piece.corner_speed) + piece.acceleration * duration,
                  piece.speed, piece.acceleration * longest_braking});

    // Equal shares of what is left, so that no sliver remains.
    const double shares = std::ceil(left / std::max(piece.reached * duration, shortest_piece));
    piece.length = left / shares;
    piece.to = shares == 1 ? target : end() + piece.along * piece.length;
    return piece;
}

Seconds Pacer::queued_with(const Piece& piece, Seconds now) const {
    std::vector<Piece> waiting(pieces_.begin() + (running_ ? 1 : 0), pieces_.end());
    waiting.push_back(piece);
    double entry = running_ ? exit_speed_ : 0;
    Seconds total = running_ ? due_ - now : 0;
    const std::vector<double> exits = plan(waiting, entry);
    for (std::size_t i = 0; i < waiting.size(); entry = exits[i++]) {
        total += duration_of(waiting[i], entry, exits[i]);
    }
    return total;
}

void Pacer::add(const Piece& piece, Seconds now) {
    if (empty()) due_ = now + start_delay;
    pieces_.push_back(last_ = piece);
    if (!running_ && pieces_.size() >= moves_to_start) begin_first(now);
}

void Pacer::advance(Seconds now) {
    while (!empty() && due_ <= now) {
        if (running_) {
            passed_ = pieces_.front().to;
            passed_at_ = due_;
            entry_speed_ = exit_speed_;
            pieces_.pop_front();
        }
        running_ = false;
        if (!empty()) begin_first(due_);
    }
}

void Pacer::begin_first(Seconds at) {
    exit_speed_ = plan(std::vector(pieces_.begin(), pieces_.end()), entry_speed_).front();
    due_ = at + duration_of(pieces_.front(), entry_speed_, exit_speed_);
    running_ = true;
}

}  // namespace reticle::marlin

#include "core/procedures/lens_session.hpp"

#include "core/base/refusal.hpp"

namespace reticle {
namespace {

constexpr std::size_t most_views = 50;
/// Long enough for a moving board to show it between two looks.
constexpr std::chrono::milliseconds between_looks(150);

}  // namespace

LensSession::LensSession(std::shared_ptr<Camera> camera, const vision::Board& board)
    : camera_(std::move(camera)), board_(board), collector_(board) {
    thread_ = std::jthread([this](const std::stop_token& stop) {
        for (std::uint64_t last = 0; !stop.stop_requested();
             std::this_thread::sleep_for(between_looks)) {
            const std::optional<Frame> frame = camera_->latest();
            if (!frame || frame->number == last) continue;
            last = frame->number;
            LensProgress next = progress();
            try {
                consider(*frame, next);
            } catch (const std::exception& why) {
                next.advice = why.what();
            }
            const std::scoped_lock lock(mutex_);
            progress_ = std::move(next);
        }
    });
}

LensProgress LensSession::progress() const {
    const std::scoped_lock lock(mutex_);
    return progress_;
}

void LensSession::consider(const Frame& frame, LensProgress& next) {
    next.board.clear();
    vision::BoardView view = vision::find_board(frame.picture, board_);
    next.board = view.points;
    if (next.views >= most_views) return;
    const bool kept = collector_.offer(std::move(view)) == vision::BoardCollector::Verdict::kept;
    next.views = collector_.views().size();
    next.coverage = collector_.coverage();
    next.advice = collector_.advice();
    if (kept || !collector_.enough()) next.result.reset();
    if (!kept || !collector_.enough()) return;
    const vision::LensFit fit = vision::fit_lens(collector_.views(), board_);
    next.result = {fit.lens, fit.rms, fit.focal_doubt, camera_->focus()};
    next.rejected = fit.outliers.size();
}

}  // namespace reticle

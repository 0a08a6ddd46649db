// The overhead cameras: opening them, setting them up, and taking their pictures.
#include "core/procedures/lens_session.hpp"
#include "core/procedures/station.hpp"
#include "core/procedures/tie.hpp"

namespace reticle {
namespace {

/// For a machine with no camera on its head.
struct NoCamera final : Camera {
    std::optional<Frame> latest() override { return std::nullopt; }
    std::string trouble() const override { return ""; }
};

void lock(Camera& camera, const Overhead& settings) {
    camera.lock(false);
    if (settings.lens && settings.lens->focus) camera.hold_focus(*settings.lens->focus);
    camera.lock(true);
}

std::optional<Vec2> parking_place(const StationSnapshot& now) {
    const std::optional<Travel>& travel = now.machine.controller.travel;
    if (!now.profile.drives()) return std::nullopt;
    if (!travel) throw Refusal(tr("Home the machine first."));
    return now.profile.park.value_or(travel->clear.max.xy());
}

}  // namespace

void Station::use_overheads(std::function<std::shared_ptr<Camera>(const std::string&)> open) {
    chores_.post([this, open = std::move(open)] {
        open_overhead_ = open;
        open_overheads();
    });
}

void Station::open_overheads() {
    std::vector<std::shared_ptr<Camera>> cameras;
    std::shared_ptr<const LensSession> session;
    change([&](StationSnapshot& s) {
        cameras =
            std::exchange(s.overheads, std::vector<std::shared_ptr<Camera>>(s.overheads.size()));
        session.swap(s.lens_session);
    });
    let_go(std::move(session));
    for (std::shared_ptr<Camera>& camera : cameras) let_go(std::move(camera));

    const std::vector<Overhead> wanted = snapshot().profile.overheads;
    for (std::size_t i = 0; i < wanted.size() && open_overhead_; ++i) {
        attempt([&] {
            const std::shared_ptr<Camera> camera = open_overhead_(wanted[i].address);
            lock(*camera, wanted[i]);
            change([&](StationSnapshot& s) {
                if (i < s.overheads.size() && s.profile.overheads[i].address == wanted[i].address)
                    s.overheads[i] = camera;
            });
        });
    }
}

void Station::relock(std::size_t overhead) {
    const StationSnapshot now = snapshot();
    if (const std::shared_ptr<Camera>& camera = now.overheads.at(overhead))
        lock(*camera, now.profile.overheads.at(overhead));
}

void Station::begin_lens(std::size_t overhead, const vision::Board& board) {
    end_lens();
    chores_.post([=, this] {
        attempt([&] {
            const std::shared_ptr<Camera> camera = snapshot().overheads.at(overhead);
            if (!camera) throw Refusal(tr("The camera gives no picture. "));
            lock(*camera, {});
            auto session = std::make_shared<const LensSession>(camera, board);
            change([&](StationSnapshot& s) { s.lens_session = std::move(session); });
        });
    });
}

void Station::end_lens() {
    chores_.post([this] {
        std::shared_ptr<const LensSession> session;
        change([&](StationSnapshot& s) { session.swap(s.lens_session); });
        let_go(std::move(session));
    });
}

void Station::overlook(Press press, const std::function<void(Rig*, StationSnapshot&)>& procedure) {
    begin(false, [=, this](StationSnapshot& before) {
        if (!before.profile.drives()) return procedure(nullptr, before);
        NoCamera none;
        Rig rig(machine_, before.camera ? *before.camera : none, press);
        rig.say = [this](const std::string& text) { announce(text); };
        procedure(&rig, before);
    });
}

cv::Mat Station::photograph(Rig* rig, std::size_t overhead, const Tie& tie) {
    const std::shared_ptr<Camera> camera = snapshot().overheads.at(overhead);
    // A dead camera is refused before anything moves.
    if (!camera || !camera->trouble().empty())
        throw Refusal(tr("The camera gives no picture. ") + (camera ? camera->trouble() : ""));
    if (rig != nullptr) {
        park_for(*rig, tie);
    } else if (tie.park) {
        throw Refusal(
            tr("The overhead camera was tied with a controller connected. Tie it again, on the "
               "Setup screen."));
    }
    announce(tr("Looking from above"));
    return still_picture(*camera, machine_.loop(),
                         [&] { rig != nullptr ? rig->wait(0) : machine_.loop().wait(0.01); });
}

std::vector<Survey> Station::survey(Rig* rig, const StationSnapshot& before) {
    if (!before.knows_stock()) throw Refusal(tr("Give the stock's thickness first."));
    if (!before.sees_from_above())
        throw Refusal(tr("Set up the overhead camera on the Setup screen first."));
    std::vector<Survey> surveys;
    std::vector<View> views;
    for (std::size_t i = 0; i < before.profile.overheads.size(); ++i) {
        const Overhead& camera = before.profile.overheads[i];
        if (!camera.tie) continue;
        surveys.push_back(survey_of(photograph(rig, i, *camera.tie), camera, before.stock));
        views.push_back(surveys.back().whole_view());
    }
    change([&](StationSnapshot& s) {
        s.table.clear();
        s.backdrops = views;
    });
    return surveys;
}

void Station::cut_rings(Press press, const Rings& rings) {
    work(press, During::no_job, [this, rings](Hands& hands, const StationSnapshot& before) {
        hands.require_trusted();
        reticle::cut_rings(hands, rings, before.profile.safe_height);
        tell(tr("The rings are cut. Brush them clean, and do not move the scrap."));
    });
}

void Station::change_tie(Press press, std::size_t overhead,
                         const std::function<Tie(const cv::Mat&, const Overhead&)>& measure,
                         bool afresh) {
    overlook(press, [=, this](Rig* rig, const StationSnapshot& before) {
        const Overhead& camera = before.profile.overheads.at(overhead);
        if (!camera.lens || (!afresh && !camera.tie))
            throw Refusal(tr("Set up the overhead camera on the Setup screen first."));
        const Tie from = afresh ? Tie{.park = parking_place(before)} : *camera.tie;
        Tie tie = measure(photograph(rig, overhead, from), camera);
        tie.park = from.park;
        change_profile([&](Profile& profile) { profile.overheads.at(overhead).tie = tie; });
        tell(tr("The camera is tied to within {:.3f} mm, and has {} reference marks.", tie.miss,
                tie.references.size()));
    });
}

void Station::tie_to_rings(Press press, std::size_t overhead, const Rings& rings) {
    change_tie(
        press, overhead,
        [rings](const cv::Mat& picture, const Overhead& camera) {
            return reticle::tie_to_rings(picture, camera.lens->lens, rings);
        },
        true);
}

void Station::learn_references(Press press, std::size_t overhead) {
    const auto learn = [](const cv::Mat& picture, const Overhead& camera) {
        survey_of(picture, camera, {});  // or a bump would be learnt with them
        Tie tie = *camera.tie;
        tie.references = find_references(picture, tie);
        return tie;
    };
    change_tie(press, overhead, learn, false);
}

void Station::tie_to_references(Press press, std::size_t overhead) {
    change_tie(
        press, overhead,
        [](const cv::Mat& picture, const Overhead& camera) {
            return reticle::tie_to_references(picture, *camera.tie);
        },
        false);
}

}  // namespace reticle

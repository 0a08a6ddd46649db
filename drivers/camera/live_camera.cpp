#include "drivers/camera/live_camera.hpp"

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "core/base/refusal.hpp"
#include "drivers/camera/backlog.hpp"
#include "drivers/camera/locker.hpp"

namespace reticle::camera {
namespace {

using namespace std::chrono_literals;

constexpr Seconds stale_after = 1;
constexpr Seconds give_up_after = 2;
constexpr Seconds first_picture_within = 6;  // a phone may have to wake its camera
constexpr auto retry_pause = 500ms;
constexpr auto closing_patience = 250ms;

constexpr const char* stalled =
    for_tr("The camera has stopped sending pictures. Check its cable or Wi-Fi.");
constexpr const char* silent =
    for_tr("The camera sends no picture. Check that it is on, and its address.");

/// All that the capture thread shares with the camera's users.
class Mailbox {
public:
    explicit Mailbox(const Clock& clock) : clock_(&clock) {}

    std::optional<Frame> latest() const {
        const std::lock_guard lock(mutex_);
        return is_live() ? frame_ : std::nullopt;
    }

    std::string trouble() const {
        const std::lock_guard lock(mutex_);
        return is_live() ? "" : trouble_;
    }

    /// Nothing once closed, since the clock may then be gone.
    std::optional<Seconds> now() const {
        const std::lock_guard lock(mutex_);
        return clock_ != nullptr ? std::optional(clock_->now()) : std::nullopt;
    }

    void post(const cv::Mat& picture, Seconds arrived) {
        const std::lock_guard lock(mutex_);
        frame_ = Frame{picture, arrived, ++count_};
        trouble_ = translated(stalled);  // for when this frame grows old
    }

    void post_trouble(const std::string& why) {
        const std::lock_guard lock(mutex_);
        frame_.reset();
        trouble_ = why;
        held_ = {};
    }

    void wish_locked(bool locked) {
        const std::lock_guard lock(mutex_);
        wishes_.locked = locked;
        if (locked) return;
        wishes_ = {.unlockings = wishes_.unlockings + 1};
        held_ = {};
    }

    void wish_focus(int value) {
        const std::lock_guard lock(mutex_);
        wishes_.focus = value;
    }

    Wishes wishes() const {
        const std::lock_guard lock(mutex_);
        return wishes_;
    }

    Held held() const {
        const std::lock_guard lock(mutex_);
        return held_;
    }

    /// It is dropped if the wishes have changed meanwhile.
    void post_held(const Held& held, const Wishes& followed) {
        const std::lock_guard lock(mutex_);
        if (followed == wishes_) held_ = held;
    }

    void close() {
        const std::lock_guard lock(mutex_);
        clock_ = nullptr;
        closed_.notify_all();
    }

    bool closes_within(std::chrono::milliseconds wait) {
        std::unique_lock lock(mutex_);
        return closed_.wait_for(lock, wait, [this] { return clock_ == nullptr; });
    }

private:
    bool is_live() const { return frame_ && clock_->now() - frame_->arrived <= stale_after; }

    mutable std::mutex mutex_;
    std::condition_variable closed_;
    const Clock* clock_;
    std::optional<Frame> frame_;
    std::uint64_t count_ = 0;
    std::string trouble_ = tr("Connecting to the camera.");
    Wishes wishes_;
    Held held_;
};

/// A feed that leaves the camera's automatics as it found them, however it ends.
class Connection {
public:
    Connection(std::unique_ptr<Feed> feed, Locker& locker)
        : feed_(std::move(feed)), locker_(locker) {}
    ~Connection() {
        if (const Controls* controls = feed_->controls()) locker_.leave(*controls);
    }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    cv::Mat next() { return feed_->next(); }

    void follow_wishes(Mailbox& mailbox, const cv::Mat& picture, Seconds now) {
        const Controls* controls = feed_->controls();
        if (controls == nullptr) return;
        const Wishes wishes = mailbox.wishes();
        mailbox.post_held(locker_.follow(*controls, wishes, picture, now), wishes);
    }

private:
    std::unique_ptr<Feed> feed_;
    Locker& locker_;
};

/// Passes on pictures until the mailbox closes, or throws.
void relay(Connection& feed, Mailbox& mailbox) {
    Backlog backlog;
    std::optional<Seconds> last_arrival;
    const Seconds opened = mailbox.now().value_or(0);
    for (;;) {
        const cv::Mat picture = feed.next();
        const std::optional<Seconds> now = mailbox.now();
        if (!now) return;
        // Even if a picture has come at last: a new connection is the sure way to shed a backlog.
        if (last_arrival && *now - *last_arrival > give_up_after)
            throw Refusal(translated(stalled));
        if (!picture.empty()) {
            last_arrival = now;
            if (!backlog.holds(*now)) mailbox.post(picture, *now);
            feed.follow_wishes(mailbox, picture, *now);
        }
        if (!last_arrival && *now - opened > first_picture_within)
            throw Refusal(translated(silent));
    }
}

void capture(const OpenFeed& open, Mailbox& mailbox) {
    Locker locker;
    do {
        try {
            Connection feed(open(), locker);
            relay(feed, mailbox);
        } catch (const Refusal& refusal) {
            mailbox.post_trouble(refusal.what());
        } catch (const std::exception& error) {
            mailbox.post_trouble(tr("The camera failed: {}", error.what()));
        }
    } while (!mailbox.closes_within(retry_pause));
}

class LiveCamera final : public Camera {
public:
    LiveCamera(OpenFeed open, const Clock& clock) : mailbox_(std::make_shared<Mailbox>(clock)) {
        std::packaged_task<void()> task(
            [open = std::move(open), mailbox = mailbox_] { capture(open, *mailbox); });
        finished_ = task.get_future();
        thread_ = std::thread(std::move(task));
    }

    /// A name look-up or a hung USB driver cannot be interrupted. The thread is then left to end
    /// by itself: it owns all that it still touches.
    ~LiveCamera() override {
        mailbox_->close();
        if (finished_.wait_for(closing_patience) == std::future_status::ready) {
            thread_.join();
        } else {
            thread_.detach();
        }
    }

    std::optional<Frame> latest() override { return mailbox_->latest(); }
    std::string trouble() const override { return mailbox_->trouble(); }
    void lock(bool locked) override { mailbox_->wish_locked(locked); }
    Locks locks() const override { return mailbox_->held().locks; }
    std::optional<int> focus() const override { return mailbox_->held().focus; }
    void hold_focus(int value) override { mailbox_->wish_focus(value); }

private:
    std::shared_ptr<Mailbox> mailbox_;
    std::future<void> finished_;
    std::thread thread_;
};

}  // namespace

std::unique_ptr<Camera> keep_live(OpenFeed open, const Clock& clock) {
    return std::make_unique<LiveCamera>(std::move(open), clock);
}

}  // namespace reticle::camera

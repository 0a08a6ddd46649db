// Something on a disk, looked at again and again on a thread of its own.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

namespace reticle {

/// A share or a stick may hang, so nothing ever waits for the thread: it ends by itself, once the
/// last copy of this is gone.
template <class Result>
class Polled {
public:
    /// `look` must own all that it uses, and not throw.
    explicit Polled(std::function<Result()> look) {
        std::thread([look = std::move(look), owner = std::weak_ptr(shared_)] {
            while (!owner.expired()) {
                auto result = std::make_shared<const Result>(look());
                if (const auto shared = owner.lock()) {
                    const std::scoped_lock lock(shared->mutex);
                    shared->latest.swap(result);
                }
                std::this_thread::sleep_for(std::chrono::milliseconds(700));
            }
        }).detach();
    }

    /// None until the first look has ended.
    std::shared_ptr<const Result> latest() const {
        const std::scoped_lock lock(shared_->mutex);
        return shared_->latest;
    }

private:
    struct Shared {
        std::mutex mutex;
        std::shared_ptr<const Result> latest;
    };
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace reticle

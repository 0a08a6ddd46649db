// The cable to the simulated board: slow, late, and faulty on demand.
#pragma once

#include "drivers/link/link.hpp"
#include "drivers/sim/board.hpp"

namespace reticle::sim {

class Wire final : public Link {
public:
    Wire(Loop& loop, Board& board);

    void open(Handlers handlers) override;
    void close() override { handlers_ = {}; }
    void write(std::string_view bytes) override;
    bool may_reboot_on_open() const override { return true; }

    /// The host is told, and cannot open the port again until plug_in().
    void unplug();
    void plug_in() { plugged_ = true; }

    Seconds reply_delay = 0.004;
    /// May change or empty each reply, which comes with its line end.
    std::function<void(std::string& reply)> tamper;
    /// Sees all that the host writes.
    std::function<void(std::string_view bytes)> tap;
    /// May change or empty each of those writes on its way.
    std::function<void(std::string& bytes)> spoil;
    bool split_replies = false;  ///< each reply arrives in two reads

private:
    void reply(std::string bytes);
    Seconds arrival(Seconds& busy_until, std::size_t bytes) const;

    Loop& loop_;
    Board& board_;
    Handlers handlers_;
    bool plugged_ = true;
    Seconds out_busy_ = 0;
    Seconds in_busy_ = 0;
};

}  // namespace reticle::sim

// The whole simulated machine. The product reaches it only through `wire` and `camera`.
#pragma once

#include "drivers/sim/head_camera.hpp"
#include "drivers/sim/virtual_loop.hpp"
#include "drivers/sim/wire.hpp"

namespace reticle::sim {

struct Design {
    Build build;
    Memory memory = Memory::router(build);
    Mounting mounting;
    unsigned seed = 1;
};

struct Simulator {
    explicit Simulator(const Design& design = {})
        : firmware(design.memory.firmware),
          mechanics(design.build),
          owned_board(make_board(loop, mechanics, design.memory)),
          wire(loop, board),
          camera(loop, mechanics, design.mounting, design.seed) {}
    ~Simulator() { loop.halt(); }

    Firmware firmware;
    VirtualLoop loop;
    Mechanics mechanics;
    std::unique_ptr<Board> owned_board;
    Board& board = *owned_board;
    Wire wire;
    HeadCamera camera;
};

}  // namespace reticle::sim

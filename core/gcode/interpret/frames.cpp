#include "core/gcode/interpret/frames.hpp"

#include <utility>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"

namespace reticle::gcode {

Frames::Frames(Draft& draft, Modes& modes, Position& position)
    : draft_(draft), modes_(modes), position_(position) {
    int host = 0;
    for (System& system : systems_) system.host = host++;
}

void Frames::run(const Block& block) {
    if (block.has(Group::tool_length, 43.1)) {
        const Target given = modes_.target(block);
        tool_ = with_axes(tool_, given.named, given.value);
        draft_.warn(for_tr("The tool length of G43.1 is added to the moves: zero Z without it."));
    } else if (block.has(Group::tool_length)) {
        tool_ = {};
    }
    if (const auto system = block.code_in(Group::work_system)) select((*system - code(54)) / 10);
    if (block.has(Group::rotation, 69)) rotation_.reset();
    add_up();

    const Vec2 before = shift_.xy();
    if (block.has(Group::one_shot, 10)) set_stored_zero(block);
    set_local_offset(block);
    add_up();
    if (block.has(Group::rotation, 68)) set_rotation(block);
    if (shift_.xy() != before && shift_.xy() != Vec2{}) {
        draft_.warn(for_tr(
            "This offset shifts the moves that follow in X or Y. It does not shift any MARK."));
    }
}

Vec3 Frames::to_work(Vec3 in_file) const {
    return (rotation_ ? with_z((*rotation_)(in_file.xy()), in_file.z) : in_file) + shift_;
}

Vec3 Frames::to_file(Vec3 in_work) const {
    const Vec3 point = in_work - shift_;
    return rotation_ ? with_z(rotation_->inverse()(point.xy()), point.z) : point;
}

Vec3 Frames::turned(Vec3 in_file) const {
    return rotation_ ? with_z(rotation_->linear(in_file.xy()), in_file.z) : in_file;
}

void Frames::select(int index) {
    active_ = index;
    const int host = active().host;
    if (host == selected_host_) return;
    if (!selected_host_ && host == 0) {
        // Controllers start in G54, so what came before was meant for it too. Make sure of that.
        draft_.insert(0, WorkSystem{0});
    } else {
        if (selected_host_)
            draft_.warn(for_tr("The work system changes. All are drawn and placed alike."));
        draft_.add(WorkSystem{host});
        if (host != 0) draft_.keep_quote();
        position_.change_work_system();
    }
    selected_host_ = host;
}

/// G10 L2 and L20. Another system can be defined only as a shift from the active one.
void Frames::set_stored_zero(const Block& block) {
    if (block.value_or('L', 0) == 1) return;  // a tool's size
    if (block.value_or('R', 0) != 0)
        refuse_word(*block.word('R'), tr("would rotate a work system. Use G68"));
    const int number = whole_number(*block.word('P'), 6);
    System& system = number == 0 ? active() : systems_.at(static_cast<std::size_t>(number - 1));
    const Target given = modes_.target(block);
    if (system.host != active().host) {
        if (!given.named.all()) {
            throw Refusal(tr(
                "G10 for a work system that is not active needs X, Y and Z: the rest of its zero "
                "is kept in the controller, and is not known."));
        }
        system = active();
    }
    if (block.value_or('L', 0) == 2) {
        set_by_machine_position(system, given);
    } else {
        system.shift =
            with_axes(system.shift, given.named, shift_to_rename(given) - local_ - tool_);
    }
    draft_.warn(for_tr(
        "G10 is worked into the moves. The zero that was set on the machine stays as it is."));
}

/// Where the operator's zero lies on the machine is not known here. But a program that first puts
/// its zero at the machine's is only using that as a base, and the operator's can stand for it.
void Frames::set_by_machine_position(System& system, const Target& given) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!given.named[axis] || active().at_machine_zero[axis]) continue;
        if (given.value[axis] != 0) {
            throw Refusal(
                tr("G10 L2 puts a zero at a machine position, and how far that is from the zero "
                   "set on the panel is not known. Remove the line, or shift the work with G52."));
        }
        for (System& each : systems_) {
            if (each.host == system.host) each.at_machine_zero[axis] = true;
        }
    }
    system.shift = with_axes(system.shift, given.named, given.value);
}

void Frames::set_local_offset(const Block& block) {
    const int given_code = block.code_in(Group::one_shot).value_or(0);
    if (given_code == code(52) || given_code == code(92)) {
        if (block.any_of(letters("XYZA")) == nullptr) {
            refuse_word(*block.word(Group::one_shot),
                        tr("needs X, Y or Z. G92.1 cancels an offset"));
        }
        if (std::exchange(last_local_code_, given_code) != given_code && local_ != Vec3{}) {
            draft_.warn(
                for_tr("G52 and G92 replace each other, as in LinuxCNC. A Fanuc would add them."));
        }
        const Target given = modes_.target(block);
        const Vec3 offset =
            given_code == code(52) ? given.value : shift_to_rename(given) - active().shift - tool_;
        last_local_ = local_ = with_axes(local_, given.named, offset);
    }
    if (given_code == code(92.1)) last_local_ = Vec3{};
    if (given_code == code(92.1) || given_code == code(92.2)) local_ = {};
    if (given_code != code(92.3)) return;
    if (!last_local_)
        throw Refusal(tr("G92.3 restores an offset from an earlier job, which is not known."));
    local_ = *last_local_;
}

/// The centre is X and Y on a Fanuc, A and B in Mach3, and otherwise where the tool is.
void Frames::set_rotation(const Block& block) {
    const Word& g68 = *block.word(Group::rotation);
    if (block.word('R') == nullptr) refuse_word(g68, tr("needs the angle as R"));
    if (modes_.plane != Plane::xy) refuse_word(g68, tr("is supported in G17 only"));
    if (modes_.relative)
        refuse_word(g68, tr("needs G90: controllers disagree on what it does in G91"));
    rotation_.reset();
    const Word* x = block.any_of(letters("XA"));
    const Word* y = block.any_of(letters("YB"));
    position_.rely_on({x == nullptr, y == nullptr, false});
    const Vec2 tool = to_file(position_.at()).xy();
    const Vec2 centre{x != nullptr ? modes_.coordinate(*x, 0) : tool.x,
                      y != nullptr ? modes_.coordinate(*y, 1) : tool.y};
    rotation_ = Affine::shifting(centre) * Affine::turning(radians(block.word('R')->value)) *
                Affine::shifting(-centre);
    awaits_first_rotated_move_ = length(tool - centre) > 1e-6;
}

Target Frames::rotated(const Target& in_file) {
    const bool in_xy = in_file.named.x || in_file.named.y;
    const bool gives_both = in_file.named.x && in_file.named.y && !in_file.relative;
    if (in_xy && std::exchange(awaits_first_rotated_move_, false) && !gives_both) {
        throw Refusal(
            tr("The first move after G68 needs both X and Y, in G90: controllers disagree on where "
               "any other would go."));
    }
    const Axes named{in_xy, in_xy, in_file.named.z};
    if (in_file.relative) return {turned(in_file.value), named, true};
    if (in_xy && !gives_both) position_.rely_on(xy_axes);
    return {to_work(with_axes(to_file(position_.at()), in_file.named, in_file.value)), named};
}

/// The whole shift under which the present position is called `name`.
Vec3 Frames::shift_to_rename(const Target& name) {
    if (rotation_)
        throw Refusal(tr("The position cannot be renamed while G68 is on. Give G69 first."));
    position_.rename(name.named);
    return position_.at() - name.value;
}

void Frames::add_up() {
    shift_ = active().shift + local_ + tool_;
}

}  // namespace reticle::gcode

// How the station starts a procedure, and those that need no camera.
#include "core/procedures/dry_run.hpp"
#include "core/procedures/station.hpp"
#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

/// A probe that has only just closed should be refused, rather than raise the controller's alarm.
constexpr Seconds status_delay = 0.3;

}  // namespace

void Station::begin(bool looking, const std::function<void(StationSnapshot&)>& procedure) {
    StationSnapshot before = snapshot();
    if (!before.activity.empty() || before.opening) return tell(tr("One thing at a time."), true);
    change([&](StationSnapshot& s) {
        s.activity = tr("Starting");
        s.looking = looking;
    });
    procedures_.post([this, procedure, before = std::move(before)]() mutable {
        attempt([&] { procedure(before); });
        change([](StationSnapshot& s) {
            s.activity.clear();
            s.looking = s.finding_all = false;
        });
    });
}

void Station::announce(const std::string& activity) {
    change([&](StationSnapshot& s) { s.activity = activity; });
}

void Station::work(Press press, During during,
                   const std::function<void(Hands&, const StationSnapshot&)>& procedure) {
    begin(false, [=, this](const StationSnapshot& before) {
        Hands hands(machine_, press, during);
        hands.say = [this](const std::string& text) { announce(text); };
        procedure(hands, before);
    });
}

const MachinePath& Station::planned_path(const StationSnapshot& now) {
    if (!now.program) throw Refusal(tr("Open a program first."));
    if (!now.machine.setup.placed()) throw Refusal(tr("Find the marks first."));
    if (!now.plan_is_current()) throw Refusal(tr("The job is still being checked."));
    if (now.plan->refusal) throw Refusal(*now.plan->refusal);
    return *now.plan->path;
}

void Station::move_tool_to(Press press, Vec2 table, std::optional<double> machine_z) {
    work(press, During::break_or_no_job, [=](Hands& hands, const StationSnapshot& before) {
        hands.say(tr("Moving the tool"));
        go_to(hands, table, machine_z, before.safe_height());
    });
}

void Station::park(Press press) {
    work(press, During::break_or_no_job, [](Hands& hands, const StationSnapshot& before) {
        hands.say(tr("Parking"));
        reticle::park(hands, before.profile.park);
    });
}

void Station::trace_outline(Press press) {
    work(press, During::no_job, [](Hands& hands, const StationSnapshot& before) {
        reticle::trace_outline(hands, planned_path(before), before.safe_height());
    });
}

void Station::step_away(Press press) {
    work(press, During::paused_job, [](Hands& hands, const StationSnapshot& before) {
        hands.say(tr("Lifting out of the cut"));
        reticle::step_away(hands, before.safe_height());
    });
}

void Station::come_back(Press press) {
    work(press, During::break_or_no_job,
         [](Hands& hands, const StationSnapshot&) { reticle::come_back(hands); });
}

void Station::probe(Press press, During during, Probed probed, Corner corner,
                    const std::function<void(Hands&, const StationSnapshot&)>& procedure) {
    work(press, during, [=, this](Hands& hands, const StationSnapshot& before) {
        if (probing) probing(probed, before.profile.probe, corner);
        attempt([&] {
            hands.wait(status_delay);
            procedure(hands, before);
        });
        if (probing) probing({}, {}, {});
    });
}

void Station::probe_plate(Press press) {
    probe(press, During::break_or_no_job, Probed::plate, {},
          [this](Hands& hands, const StationSnapshot& before) {
              reticle::probe_plate(hands, before.profile.probe);
              tell(tr("Z is zeroed. Take the plate and its clip away."));
          });
}

void Station::probe_thickness(Press press) {
    probe(
        press, During::no_job, Probed::table, {},
        [this](Hands& hands, const StationSnapshot& before) {
            const double thickness = -probe_table(hands, before.profile.probe);
            if (thickness < Stock::by_probe)
                throw Refusal(
                    tr("The plate is not below Z zero. Zero Z on the stock, then put the plate on "
                       "the table."));
            set_stock({thickness, Stock::by_probe});
            tell(tr("The stock is {:.2f} mm thick. Take the plate and its clip away.", thickness));
        });
}

void Station::probe_corner(Press press, Corner corner) {
    probe(press, During::no_job, Probed::block, corner,
          [this, corner](Hands& hands, const StationSnapshot& before) {
              reticle::probe_corner(hands, before.profile.probe, corner);
              tell(tr("X, Y and Z are zeroed. Take the block and its clip away."));
          });
}

void Station::measure_tool(Press press, bool is_new) {
    // In a job the first tool may be out already, and another would be taken for it.
    const During during = is_new ? During::break_or_no_job : During::no_job;
    probe(press, during, Probed::setter, {},
          [this, is_new](Hands& hands, const StationSnapshot& before) {
              const ProbeKit& kit = before.profile.probe;
              if (is_new && !before.setter)
                  throw Refusal(tr("Measure the first tool before a new one."));

              const SetterHeight setter = is_new ? measure_new_tool(hands, kit, *before.setter)
                                                 : measure_first_tool(hands, kit);
              change([&](StationSnapshot& s) { s.setter = setter; });
              tell(is_new ? tr("Z zero has moved by {:+.3f} mm for this tool.",
                               setter.z_zero - before.setter->z_zero)
                          : tr("The first tool is measured. Other tools can now be measured "
                               "against it."));
          });
}

void Station::probe_surface(Press press, Surface grid) {
    probe(press, During::no_job, Probed::surface, {},
          [this, grid = std::move(grid)](Hands& hands, const StationSnapshot& before) {
              auto surface = std::make_shared<const Surface>(
                  reticle::probe_surface(hands, before.profile.probe, grid));
              machine_.await(machine_.set_surface(surface));
              tell(tr("The job will follow the height map. Take the clip off the tool."));
          });
}

}  // namespace reticle

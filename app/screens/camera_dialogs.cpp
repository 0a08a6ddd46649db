// Choosing the cameras, and printing the targets that they are calibrated with.
#include "app/screens/device_dialogs.hpp"
#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/shop_dialogs.hpp"
#include "app/wiring/simulated_overhead.hpp"
#include "core/base/files.hpp"
#include "core/sheets/sheets.hpp"
#include "drivers/camera/cameras.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;

/// A password in the address is not for everyone who passes the panel.
std::string shown_address(const std::string& address) {
    const std::size_t at = address.rfind('@');
    return address.empty()           ? tr("None")
           : at == std::string::npos ? address
                                     : "http://" + address.substr(at + 1);
}

void use_camera(Context& context, const std::string& address) {
    const auto use = [address](bool same_camera) {
        return [=](Context& later) {
            later.station.change_profile([&](Profile& profile) {
                profile.camera = address;
                if (!same_camera) profile.calibration.reset();
            });
            later.station.abandon_calibration();
            later.station.use_camera(
                [address, &clock = later.machine().loop()] { return open_camera(address, clock); });
        };
    };
    const Profile& profile = context.now.profile;
    if (!profile.calibration || profile.camera == address) return use(true)(context);
    context.state.dialog =
        options(tr("Is it the camera that was calibrated?"),
                {{tr("Yes, and it has not been moved"), tr("Keep the calibration"), use(true)},
                 {tr("No"), tr("Calibrate it afresh"), use(false)}});
}

void show_overhead(Context& context, std::size_t index) {
    context.state.overhead = {index};
    context.state.show(Screen::setup, Page::overhead);
}

void add_overhead(Context& context, const std::string& address) {
    context.station.change_profile(
        [&](Profile& profile) { profile.overheads.push_back({address}); });
    show_overhead(context, context.now.profile.overheads.size());
}

Option sheet_row(const std::string& label, const std::string& file,
                 const std::function<std::string(sheets::Paper)>& make) {
    const auto paper_row = [=](const std::string& name, sheets::Paper paper) {
        const auto save = [=](Context& context, const fs::path& folder) {
            context.station.save_as(folder / file,
                                    [=](const fs::path& path) { replace_file(path, make(paper)); });
        };
        return Option{name, "",
                      [save](Context& context) { context.state.dialog = folder_dialog(save); }};
    };
    using enum sheets::Paper;
    return {label, "PDF", [=](Context& context) {
                context.state.dialog = options(
                    tr("Paper"),
                    {paper_row("A4", a4), paper_row("Letter", letter), paper_row("A3", a3)});
            }};
}

}  // namespace

Dialog address_dialog(const std::string& old, std::optional<cv::Size> usb_size,
                      const UseAddress& use) {
    std::vector<Option> rows;
    for (const CameraChoice& camera : list_cameras()) {
        const std::string address =
            usb_size ? with_picture_size(camera.address, *usb_size) : camera.address;
        rows.push_back({camera.name, camera.address,
                        [use, address](Context& context) { use(context, address); }});
    }
    rows.push_back({tr("Type an address…"), tr("A phone app's MJPEG stream"),
                    [use, start = old.empty() ? "http://" : old](Context& context) {
                        context.state.dialog = typing(tr("The camera's address"), start, use);
                    }});
    return options(tr("Camera"), std::move(rows));
}

Dialog sheets_dialog(const Context& context) {
    std::vector<Option> rows{
        sheet_row(tr("Chessboard"), "chessboard.pdf",
                  [](sheets::Paper paper) { return sheets::chessboard_pdf({}, paper); }),
        sheet_row(tr("Circle grid"), "circles.pdf",
                  [](sheets::Paper paper) { return sheets::circles_pdf({}, paper); }),
        sheet_row(tr("Reference marks"), "reference-marks.pdf", [](sheets::Paper paper) {
            return sheets::labels_pdf(sheets::usual_label_mark, paper);
        })};
    if (const std::vector<Mark>& marks = context.now.alignment.marks; !marks.empty()) {
        rows.push_back(
            sheet_row(tr("The program's marks"), "marks.pdf",
                      [marks](sheets::Paper paper) { return sheets::marks_pdf(marks, paper); }));
    }
    return options(tr("Sheets to print at 100 %"), std::move(rows));
}

Dialog camera_dialog(const Profile& profile) {
    return address_dialog(profile.camera, {}, use_camera);
}

Dialog cameras_dialog() {
    return live_options(tr("Cameras"), [](const Context& context) {
        const Profile& profile = context.now.profile;
        const bool simulated = context.simulated;
        std::vector<Option> rows{
            {tr("Head camera"), simulated ? tr("Simulated") : shown_address(profile.camera)}};
        if (!simulated)
            rows[0].choose = [](Context& later) {
                later.state.dialog = camera_dialog(later.now.profile);
            };
        for (std::size_t i = 0; i < profile.overheads.size(); ++i) {
            rows.push_back({tr("Overhead camera {}", i + 1),
                            shown_address(profile.overheads[i].address),
                            [i](Context& later) { show_overhead(later, i); }});
        }
        if (profile.overheads.size() < (simulated ? 1 : most_overheads)) {
            rows.push_back(
                {tr("Add an overhead camera…"), tr("Fixed above the table"), [](Context& later) {
                     if (later.simulated)
                         return add_overhead(later, std::string(simulated_address));
                     later.state.dialog = address_dialog("", cv::Size(1280, 720), add_overhead);
                 }});
        }
        if (profile.drives()) {
            rows.push_back(
                {tr("Watching for lost steps"), tr("And the machine check-up"), [](Context& later) {
                     later.state.watch.step = {};
                     later.state.show(Screen::setup, Page::watch);
                 }});
        }
        rows.push_back({tr("Sheets to print…"), "PDF",
                        [](Context& later) { later.state.dialog = sheets_dialog(later); }});
        return rows;
    });
}

}  // namespace reticle::screens

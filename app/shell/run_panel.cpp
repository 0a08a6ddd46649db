// The drawing thread.
#include "app/shell/run_panel.hpp"

#include <utility>

#include <epoxy/gl.h>

#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include "app/screens/panel.hpp"
#include "app/shell/probe.hpp"
#include "app/shell/window.hpp"
#include "core/base/files.hpp"
#include "core/base/log.hpp"

namespace reticle::shell {
namespace {

constexpr Seconds lively_period = 1.0 / 30;
constexpr Seconds quiet_period = 0.2;
/// After a touch, its consequences are drawn at the full rate for this long.
constexpr Seconds afterglow = 0.6;
constexpr int most_events_a_frame = 8;

std::size_t fingerprint(const ImDrawData& drawing) {
    std::size_t hash = 0;
    for (const ImDrawList* list :
         std::span(drawing.CmdLists, static_cast<std::size_t>(drawing.CmdListsCount))) {
        const std::string_view bytes(reinterpret_cast<const char*>(list->VtxBuffer.Data),
                                     static_cast<std::size_t>(list->VtxBuffer.size_in_bytes()));
        hash = hash * 31 + std::hash<std::string_view>()(bytes);
    }
    return hash;
}

class ImGuiContextOwner {
public:
    ImGuiContextOwner() {
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        ImGui_ImplOpenGL3_Init("#version 330 core");
    }
    ~ImGuiContextOwner() {
        ImGui_ImplOpenGL3_Shutdown();
        ImGui::DestroyContext();
    }
    ImGuiContextOwner(const ImGuiContextOwner&) = delete;
    ImGuiContextOwner& operator=(const ImGuiContextOwner&) = delete;
};

class Painter {
public:
    Painter(Window& window, Host& host) : window_(window), panel_(ui_, renderer_, host) {}

    void run(const std::stop_token& stop) {
        while (!stop.stop_requested() && !panel_.wants_to_quit()) {
            const Seconds began = wall_time();
            frame();
            const bool lively = panel_.lively() || began - touched_ < afterglow;
            window_.input().wait(began + (lively ? lively_period : quiet_period) - wall_time());
        }
    }

private:
    void frame() {
        const Seconds began = wall_time();
        const Vec2 size = window_.size();
        const screens::Layout layout(size);
        if (std::exchange(scale_, layout.scale) != layout.scale) {
            ui_.canvas.load_fonts(scale_);
            ImGui_ImplOpenGL3_DestroyDeviceObjects();  // the next frame makes them, fonts and all
        }
        ImGui::GetIO().DisplaySize = {static_cast<float>(size.x), static_cast<float>(size.y)};
        // Laying out is cheap and painting is not, so a backlog of taps is worked off unpainted.
        int events = 0;
        do {
            lay_out(layout);
        } while (window_.input().waiting() && ++events < most_events_a_frame);
        // An idle panel paints nothing at all.
        const std::size_t drawing = fingerprint(*ImGui::GetDrawData());
        const bool changed = std::exchange(painted_, drawing) != drawing;
        if (!window_.was_uncovered() && !changed && !renderer_.has_work()) return;
        paint(size);
        probe_.painted(ui_, wall_time() - began);
    }

    void lay_out(const screens::Layout& layout) {
        ui::Pointer finger = window_.input().take();
        finger.at = finger.at / scale_;
        if (finger.down || ui_.touch.pointer().down || !finger.key.empty()) touched_ = wall_time();
        ImGui_ImplOpenGL3_NewFrame();
        ImGui::NewFrame();
        ui_.begin_frame(finger);
        panel_.draw(layout, wall_time() - finger.time);
        window_.set_typing(panel_.typing());
        ImGui::Render();
    }

    void paint(Vec2 size) {
        renderer_.render(2.4 * scale_);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glViewport(0, 0, static_cast<int>(size.x), static_cast<int>(size.y));
        views::clear(
            {ui_.canvas.light ? ui::colour::backdrop.light_rgb : ui::colour::backdrop.rgb});
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        window_.present();
    }

    Window& window_;
    ImGuiContextOwner imgui_;
    ui::Ui ui_;
    views::Renderer renderer_;
    screens::Panel panel_;
    Probe probe_;
    std::size_t painted_ = 0;
    double scale_ = 0;
    Seconds touched_ = 0;
};

}  // namespace

void run_panel(const PanelOptions& options) {
    Window window(options);
    log_to_file(state_folder() / "reticle.log");
    Host host(options);

    std::exception_ptr failure;
    std::jthread drawing([&](const std::stop_token& stop) {
        window.begin_drawing();
        try {
            Painter(window, host).run(stop);
        } catch (...) {
            failure = std::current_exception();  // the machine is still brought to rest
        }
        window.end_drawing();
        window.close();
    });
    window.take_input(host);
    drawing = {};
    if (failure) std::rethrow_exception(failure);
}

}  // namespace reticle::shell

#include "app/cli/command_line.hpp"
#include "app/shell/run_panel.hpp"

int main(int argc, char** argv) {
    return reticle::cli::run_command_line(argc, argv, reticle::shell::run_panel);
}

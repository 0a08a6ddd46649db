reticle_module(app/wiring PUBLIC core_procedures core_toolpath core_turning drivers_grbl drivers_marlin drivers_parport
    drivers_nk105 drivers_sim
    PRIVATE drivers_camera assets)

reticle_module(app/cli PUBLIC app_wiring nlohmann_json::nlohmann_json
    PRIVATE core_sheets CLI11::CLI11 opencv_imgproc opencv_imgcodecs)
target_compile_definitions(app_cli PRIVATE RETICLE_VERSION="${PROJECT_VERSION}")

reticle_module(app/widgets PUBLIC core_geometry PRIVATE assets PkgConfig::imgui)
reticle_module(app/views PUBLIC app_widgets core_procedures PRIVATE assets PkgConfig::epoxy)
reticle_module(app/screens PUBLIC app_views app_wiring
    PRIVATE drivers_camera core_sheets opencv_imgproc)
reticle_module(app/shell PUBLIC app_screens
    PRIVATE glfw PkgConfig::imgui PkgConfig::epoxy nlohmann_json::nlohmann_json)

add_executable(reticle main.cpp)
target_link_libraries(reticle PRIVATE app_cli app_shell)
target_compile_options(reticle PRIVATE ${RETICLE_WARNINGS})
set_target_properties(reticle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

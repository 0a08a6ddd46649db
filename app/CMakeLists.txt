reticle_module(app/wiring PUBLIC core_procedures drivers_grbl drivers_sim PRIVATE assets)

reticle_module(app/cli PUBLIC app_wiring nlohmann_json::nlohmann_json
    PRIVATE CLI11::CLI11 opencv_imgproc opencv_imgcodecs)
target_compile_definitions(app_cli PRIVATE RETICLE_VERSION="${PROJECT_VERSION}")

add_executable(reticle main.cpp)
target_link_libraries(reticle PRIVATE app_cli)
target_compile_options(reticle PRIVATE ${RETICLE_WARNINGS})
set_target_properties(reticle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

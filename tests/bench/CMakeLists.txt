# Benchmarks print figures and judge nothing, so ctest does not run them.
add_executable(marks_bench marks_bench.cpp ../core/vision/photo.cpp ../core/vision/trials.cpp)
reticle_export_headers(marks_bench tests/core/vision)
target_link_libraries(marks_bench PRIVATE core_vision opencv_features2d opencv_imgproc
    opencv_imgcodecs)
target_compile_options(marks_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(piece_bench piece_bench.cpp ../core/vision/scene.cpp ../core/vision/scene_povray.cpp
    ../core/vision/setups.cpp)
reticle_export_headers(piece_bench tests/core/vision)
target_link_libraries(piece_bench PRIVATE core_vision tests_support opencv_imgproc opencv_imgcodecs)
target_compile_options(piece_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(align_bench align_bench.cpp)
target_link_libraries(align_bench PRIVATE app_wiring)
target_compile_options(align_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(watch_bench watch_bench.cpp)
target_link_libraries(watch_bench PRIVATE app_wiring)
target_compile_options(watch_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(panel_bench panel_bench.cpp ../panel/operator.cpp ../drivers/camera/phone.cpp)
reticle_export_headers(panel_bench tests/bench)
reticle_export_headers(panel_bench tests/panel)
reticle_export_headers(panel_bench tests/drivers/camera)
target_link_libraries(panel_bench PRIVATE tests_shop asio nlohmann_json::nlohmann_json
    opencv_imgproc opencv_imgcodecs)
target_compile_options(panel_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(latency_bench latency_bench.cpp ../panel/operator.cpp)
reticle_export_headers(latency_bench tests/bench)
reticle_export_headers(latency_bench tests/panel)
target_link_libraries(latency_bench PRIVATE tests_shop nlohmann_json::nlohmann_json)
target_compile_options(latency_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(read_bench read_bench.cpp)
reticle_export_headers(read_bench tests/bench)
target_link_libraries(read_bench PRIVATE tests_support)
target_compile_options(read_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(step_bench step_bench.cpp)
reticle_export_headers(step_bench tests/bench)
target_link_libraries(step_bench PRIVATE drivers_parport)
target_compile_options(step_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(stock_bench stock_bench.cpp)
reticle_export_headers(stock_bench tests/bench)
target_link_libraries(stock_bench PRIVATE core_stock)
target_compile_options(stock_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(trace_bench trace_bench.cpp)
reticle_export_headers(trace_bench tests/bench)
target_link_libraries(trace_bench PRIVATE core_artwork tests_support opencv_imgcodecs)
target_compile_options(trace_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(mill_bench mill_bench.cpp ../core/toolpath/judge.cpp)
reticle_export_headers(mill_bench tests/bench)
reticle_export_headers(mill_bench tests/core/toolpath)
target_link_libraries(mill_bench PRIVATE core_toolpath tests_support opencv_imgproc
    opencv_imgcodecs)
target_compile_options(mill_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(track_bench track_bench.cpp ../core/vision/dots.cpp)
reticle_export_headers(track_bench tests/core/vision)
target_link_libraries(track_bench PRIVATE core_vision tests_support opencv_imgproc
    opencv_imgcodecs)
target_compile_options(track_bench PRIVATE ${RETICLE_WARNINGS})

add_executable(turn_bench turn_bench.cpp ../core/turning/jobs.cpp ../core/turning/judge.cpp
    ../core/turning/outlines.cpp ../core/turning/reach.cpp ../core/turning/rings.cpp)
reticle_export_headers(turn_bench tests/core/turning)
target_link_libraries(turn_bench PRIVATE core_turning tests_support)
target_compile_options(turn_bench PRIVATE ${RETICLE_WARNINGS})

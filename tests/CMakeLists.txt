find_package(doctest REQUIRED)

reticle_module(tests/support PUBLIC doctest::doctest core_base)
target_compile_definitions(tests_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

reticle_module(tests/shop PUBLIC tests_support app_wiring)

# reticle_test(core/gcode LIBRARY...) builds tests/core/gcode into build/tests/test_core_gcode.
function(reticle_test folder)
    string(REPLACE "/" "_" name ${folder})
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT sources)
        return()
    endif()
    add_executable(test_${name} ${sources})
    reticle_export_headers(test_${name} tests/${folder})
    target_link_libraries(test_${name} PRIVATE tests_support ${ARGN})
    target_compile_options(test_${name} PRIVATE ${RETICLE_WARNINGS} -O1)
    add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT RETICLE=$<TARGET_FILE:reticle>)
endfunction()

reticle_test(core/base core_base)
reticle_test(core/geometry core_geometry)

reticle_test(core/gcode core_gcode)

reticle_test(core/vision core_vision opencv_imgproc opencv_imgcodecs)
reticle_test(core/vision/lens core_vision opencv_imgproc opencv_calib3d)
reticle_test(drivers/link drivers_link)
reticle_test(drivers/camera drivers_camera asio opencv_imgcodecs)

reticle_test(core/artwork core_artwork core_vision opencv_imgproc)
reticle_test(core/toolpath core_toolpath opencv_imgproc)
reticle_test(core/turning core_turning opencv_imgproc opencv_imgcodecs)
# The judge goes through every slice of the stock for every move.
target_compile_options(test_core_turning PRIVATE -O2)
reticle_test(core/align core_align)
reticle_test(core/marking core_marking)
reticle_test(core/stock core_stock core_toolpath)
reticle_test(core/sheets core_sheets core_align core_vision
    opencv_imgproc opencv_imgcodecs opencv_calib3d)
reticle_test(core/shop core_shop)
reticle_test(core/machine tests_shop)
reticle_test(core/procedures tests_shop opencv_imgproc)
reticle_test(core/watch tests_shop opencv_calib3d)
reticle_test(drivers/conformance tests_shop)
reticle_test(drivers/grbl tests_shop)
reticle_test(drivers/marlin tests_shop)
reticle_test(drivers/parport tests_shop)
reticle_test(drivers/nk105 tests_shop)
reticle_test(drivers/sim tests_shop opencv_imgproc opencv_calib3d)
reticle_test(drivers/finder tests_shop)
reticle_test(panel tests_shop nlohmann_json::nlohmann_json opencv_imgcodecs)
reticle_test(panel/walk tests_shop assets nlohmann_json::nlohmann_json)
target_sources(test_panel_walk PRIVATE panel/operator.cpp)
target_include_directories(test_panel_walk PRIVATE ${PROJECT_BINARY_DIR}/include/test_panel)
# They run on the wall clock.
set_tests_properties(panel panel_walk PROPERTIES RUN_SERIAL ON TIMEOUT 1500)

reticle_test(app/cli tests_shop nlohmann_json::nlohmann_json opencv_imgproc opencv_imgcodecs)
target_sources(test_app_cli PRIVATE core/vision/scene.cpp core/vision/setups.cpp)
reticle_export_headers(test_app_cli tests/core/vision)

add_subdirectory(bench)

# Only clang can link these, by way of fuzz/run.sh. Compiling them here keeps them sound, and linted.
add_library(fuzzers OBJECT fuzz/gcode_fuzzer.cpp fuzz/drawing_fuzzer.cpp
    fuzz/solid_fuzzer.cpp fuzz/picture_fuzzer.cpp)
reticle_export_headers(fuzzers tests/fuzz)
target_link_libraries(fuzzers PRIVATE core_gcode core_artwork core_vision)
target_compile_options(fuzzers PRIVATE ${RETICLE_WARNINGS})

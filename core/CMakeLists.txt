reticle_module(core/base PUBLIC fmt::fmt PRIVATE spdlog::spdlog)
reticle_module(core/geometry PUBLIC core_base PRIVATE PkgConfig::clipper)
reticle_module(core/store PUBLIC core_geometry tomlplusplus::tomlplusplus)
reticle_module(core/sheets PUBLIC core_geometry opencv_core PRIVATE PkgConfig::cairo opencv_imgproc)
reticle_module(core/gcode PUBLIC core_geometry)
reticle_module(core/vision PUBLIC core_geometry opencv_core
    PRIVATE opencv_imgproc opencv_imgcodecs opencv_calib3d Eigen3::Eigen PkgConfig::yaml)
reticle_module(core/artwork PUBLIC core_gcode PRIVATE core_vision opencv_imgproc pugixml::pugixml)
reticle_module(core/align PUBLIC core_geometry PRIVATE Eigen3::Eigen)
reticle_module(core/machine PUBLIC core_gcode core_align opencv_core Threads::Threads
    PRIVATE core_store)
reticle_module(core/toolpath PUBLIC core_artwork core_stock PRIVATE core_sheets)
reticle_module(core/turning PUBLIC core_machine PRIVATE core_artwork core_vision)
reticle_module(core/stock PUBLIC core_machine)
# Without these the sweep's inner loop is not vectorised.
set_source_files_properties(stock/sweep.cpp PROPERTIES
    COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math")
reticle_module(core/marking PUBLIC core_gcode PRIVATE core_store)
reticle_module(core/watch PUBLIC core_machine PRIVATE core_vision)
reticle_module(core/procedures PUBLIC core_shop core_marking core_stock core_vision core_watch
    PRIVATE opencv_imgproc)
reticle_module(core/shop PUBLIC core_machine PRIVATE core_marking core_store)

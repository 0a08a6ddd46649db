reticle_module(core/base PUBLIC fmt::fmt PRIVATE spdlog::spdlog)
reticle_module(core/geometry PUBLIC core_base)
reticle_module(core/gcode PUBLIC core_geometry)
reticle_module(core/vision PUBLIC core_geometry opencv_core PRIVATE opencv_imgproc Eigen3::Eigen)
reticle_module(core/align PUBLIC core_geometry PRIVATE Eigen3::Eigen)
reticle_module(core/machine PUBLIC core_gcode core_align opencv_core Threads::Threads
    PRIVATE tomlplusplus::tomlplusplus)
reticle_module(core/procedures PUBLIC core_machine core_vision PRIVATE opencv_imgproc)

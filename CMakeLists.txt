cmake_minimum_required(VERSION 3.25)
project(reticle VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(RETICLE_TESTS "Build the tests and benchmarks" ON)

include(packaging/cmake/dependencies.cmake)
include(packaging/cmake/module.cmake)

add_subdirectory(assets)
add_subdirectory(core)
add_subdirectory(drivers)
add_subdirectory(app)

if(RETICLE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

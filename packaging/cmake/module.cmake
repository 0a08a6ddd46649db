set(RETICLE_WARNINGS -Wall -Wextra -Wconversion -Wshadow -Werror
    -Wno-missing-field-initializers)  # designated initializers leave defaults out on purpose

# Makes one folder's headers, and no other's, reachable as "<folder>/name.hpp" through `target`.
# The source root is on no include path, so including a folder that is not linked fails to build.
function(reticle_export_headers target folder)
    set(root ${PROJECT_BINARY_DIR}/include/${target})
    cmake_path(GET folder PARENT_PATH parent)
    file(MAKE_DIRECTORY ${root}/${parent})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
    target_include_directories(${target} PUBLIC ${root})
endfunction()

# reticle_module(core/gcode PUBLIC ... PRIVATE ...) makes the library core_gcode of that folder.
function(reticle_module folder)
    string(REPLACE "/" "_" target ${folder})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS
        ${PROJECT_SOURCE_DIR}/${folder}/*.cpp ${PROJECT_SOURCE_DIR}/${folder}/*.hpp)
    add_library(${target} STATIC ${sources})
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
    reticle_export_headers(${target} ${folder})
    target_compile_options(${target} PRIVATE ${RETICLE_WARNINGS})
    target_link_libraries(${target} ${ARGN})
endfunction()

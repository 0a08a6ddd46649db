# Shaders, samples, fonts and translations are compiled in, so that the program runs from any folder.
file(GLOB paths CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/* samples/*)
foreach(path ${paths})
    string(REGEX MATCH "[^/]+/[^/]+$" name ${path})
    list(APPEND entries "${name}=${path}")
endforeach()

foreach(font Inter-Medium.otf Inter-SemiBold.otf MaterialIcons-Regular.ttf)
    find_file(FONT_${font} ${font} REQUIRED PATHS /usr/share/fonts NO_CMAKE_FIND_ROOT_PATH
        PATH_SUFFIXES opentype/inter truetype/material-design-icons-iconfont)
    list(APPEND paths ${FONT_${font}})
    list(APPEND entries "fonts/${font}=${FONT_${font}}")
endforeach()

find_program(MSGFMT msgfmt REQUIRED)
foreach(language es pt)
    set(source ${CMAKE_CURRENT_SOURCE_DIR}/translations/${language}.po)
    set(catalogue ${CMAKE_CURRENT_BINARY_DIR}/${language}.mo)
    add_custom_command(OUTPUT ${catalogue} DEPENDS ${source} VERBATIM
        COMMAND ${MSGFMT} --no-hash -o ${catalogue} ${source})
    list(APPEND paths ${catalogue})
    list(APPEND entries "translations/${language}.mo=${catalogue}")
endforeach()

list(JOIN entries "|" entries)
add_custom_command(OUTPUT table.inc DEPENDS ${paths} VERBATIM COMMENT "Embedding assets"
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=table.inc -DFILES=${entries}
        -P ${PROJECT_SOURCE_DIR}/packaging/cmake/embed.cmake)

reticle_module(assets PRIVATE)
target_sources(assets PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/table.inc)
target_include_directories(assets SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

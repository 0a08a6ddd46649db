# cmake -DOUTPUT=table.inc -DFILES="name=path|name=path" -P embed.cmake
# Writes the rows of the table in assets/assets.cpp.
string(REPLACE "|" ";" entries "${FILES}")
set(table "")
foreach(entry ${entries})
    string(REGEX MATCH "^([^=]+)=(.+)$" _ "${entry}")
    set(name ${CMAKE_MATCH_1})
    file(SIZE "${CMAKE_MATCH_2}" size)
    file(READ "${CMAKE_MATCH_2}" hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
    string(APPEND table "{\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "${table}")

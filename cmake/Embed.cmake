# cmake -DFILES=a.glsl;b.xml -DOUTPUT=file -P Embed.cmake
# Writes a C initialiser {name, text} for each file. The text is a list of characters, because C
# promises string literals only 4095 of them.
set(code "")
foreach(path IN LISTS FILES)
    get_filename_component(name "${path}" NAME)
    file(READ "${path}" digits HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters "${digits}")
    string(APPEND code "{\"${name}\", (const char[]){${characters}0}},\n")
endforeach()
file(WRITE "${OUTPUT}" "${code}")

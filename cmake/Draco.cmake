# Draco's API is C++, which is enabled only if Draco is there. A language must be enabled in the
# top folder, so in a project that includes limber it is for that project to enable it.
option(LIMBER_DRACO "Read glTF meshes compressed by Draco, if it is found" ON)
if(NOT (LIMBER_IMPORT AND LIMBER_DRACO))
    return()
endif()

find_path(LIMBER_DRACO_HEADERS draco/compression/decode.h)
if(limber_uses_pkg_config)
    pkg_check_modules(PC_DRACO QUIET draco)
endif()
if((LIMBER_DRACO_HEADERS OR PC_DRACO_FOUND) AND is_top_level AND NOT CMAKE_CROSSCOMPILING)
    include(CheckLanguage)
    if(NOT CMAKE_CXX_COMPILER)
        unset(CMAKE_CXX_COMPILER CACHE) # one may have been installed since the last look
    endif()
    check_language(CXX)
    if(CMAKE_CXX_COMPILER)
        enable_language(CXX)
        # Programs are still linked by the C compiler, which knows its own sanitizers.
        set(CMAKE_CXX_LINKER_PREFERENCE_PROPAGATES OFF)
    endif()
endif()
if(CMAKE_CXX_COMPILER_LOADED)
    limber_find(DRACO CXX MODULE draco HEADER draco/compression/decode.h LIBRARY draco
        USE "draco::Decoder().DecodeMeshFromBuffer(nullptr).ok()")
endif()
if(TARGET Deps::DRACO)
    set(LIMBER_HAVE_DRACO ON)
    # What a C compiler must be told to link.
    set(limber_cxx_library ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
    list(FILTER limber_cxx_library INCLUDE REGEX "^(std)?c\\+\\+$")
else()
    limber_leave_out("Draco meshes" "libdraco and a C++ compiler")
endif()

# Finding other people's libraries. One that is missing, too old or broken costs only the part that
# needs it.

find_package(PkgConfig QUIET)
# Unless it is told otherwise, pkg-config describes the host's libraries and not the target's.
if(PKG_CONFIG_FOUND AND (NOT CMAKE_CROSSCOMPILING OR DEFINED ENV{PKG_CONFIG_LIBDIR}
                         OR DEFINED ENV{PKG_CONFIG_SYSROOT_DIR}
                         OR PKG_CONFIG_EXECUTABLE MATCHES "-pkg-?conf(ig)?$"))
    set(limber_uses_pkg_config ON)
endif()

# limber_find(NAME HEADER h... [MODULE m [VERSION least]] [LIBRARY names...] [USE expression] [CXX])
# Makes the target Deps::NAME, if a program that includes the header and evaluates the expression
# can be built. It asks pkg-config for the module. Failing that it looks for the header and one of
# the libraries by name, which the variables NAME_INCLUDE_DIR and NAME_LIBRARY override.
function(limber_find name)
    if(TARGET Deps::${name})
        return()
    endif()
    cmake_parse_arguments(PARSE_ARGV 1 its "CXX" "MODULE;VERSION;USE" "HEADER;LIBRARY")
    list(GET its_HEADER -1 header) # any others are those that must come before it
    foreach(variable module version folders options libraries) # a caller may have such names
        set(${variable} "")
    endforeach()
    if(its_MODULE AND limber_uses_pkg_config AND NOT ${name}_INCLUDE_DIR)
        _limber_ask_pkg_config()
    endif()
    if(NOT module)
        _limber_search_by_name()
    elseif(its_VERSION AND version VERSION_LESS its_VERSION)
        message(STATUS "limber: ${module} ${version} is too old; ${its_VERSION} is needed")
        return()
    endif()
    if(NOT (module OR folders))
        return()
    endif()
    _limber_try_library()
    if(works)
        add_library(Deps::${name} INTERFACE IMPORTED GLOBAL)
        set_target_properties(Deps::${name} PROPERTIES
            INTERFACE_INCLUDE_DIRECTORIES "${folders}" INTERFACE_COMPILE_OPTIONS "${options}"
            INTERFACE_LINK_LIBRARIES "${libraries}")
        set_property(GLOBAL PROPERTY LIMBER_MODULE_OF_${name} "${module}")
    endif()
endfunction()

# The steps of limber_find(), which share its variables.

macro(_limber_ask_pkg_config)
    # The answer is not kept between runs, since the library may have been upgraded or removed.
    unset(PC_${name}_FOUND CACHE)
    pkg_check_modules(PC_${name} QUIET ${its_MODULE})
    if(PC_${name}_FOUND)
        set(module ${its_MODULE})
        set(version ${PC_${name}_VERSION})
        set(options ${PC_${name}_CFLAGS_OTHER})
        set(libraries ${PC_${name}_LINK_LIBRARIES} ${PC_${name}_LDFLAGS_OTHER})
        # Debian 13's draco.pc says "-Iinclude". CMake refuses such a folder, and none is needed.
        foreach(folder IN LISTS PC_${name}_INCLUDE_DIRS)
            if(IS_ABSOLUTE "${folder}" AND IS_DIRECTORY "${folder}")
                list(APPEND folders "${folder}")
            endif()
        endforeach()
    endif()
endmacro()

macro(_limber_search_by_name)
    if(its_LIBRARY)
        find_library(${name}_LIBRARY NAMES ${its_LIBRARY})
        set(libraries ${${name}_LIBRARY})
    endif()
    if(libraries OR NOT (its_LIBRARY OR its_MODULE))
        string(TOLOWER ${name} subfolder)
        find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${subfolder})
        set(folders ${${name}_INCLUDE_DIR})
    endif()
endmacro()

# A success is kept until what was found changes. A failure is tried again at the next run.
macro(_limber_try_library)
    string(MD5 trial "${version};${folders};${libraries};${its_HEADER};${its_USE}")
    set(works ON)
    if(NOT trial STREQUAL LIMBER_TRIED_${name})
        set(program ${PROJECT_BINARY_DIR}/trials/${name}.c)
        if(its_CXX)
            string(APPEND program pp)
        endif()
        if(NOT DEFINED its_USE)
            set(its_USE 0)
        endif()
        list(JOIN its_HEADER ">\n#include <" headers)
        file(WRITE ${program} "#include <${headers}>\nint main(void) { return !(${its_USE}); }\n")
        try_compile(LIMBER_TRIAL ${PROJECT_BINARY_DIR}/trials ${program} OUTPUT_VARIABLE log
            CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${folders}"
            COMPILE_DEFINITIONS ${options} LINK_LIBRARIES ${libraries})
        set(works ${LIMBER_TRIAL})
        if(works)
            set(LIMBER_TRIED_${name} ${trial} CACHE INTERNAL "")
        else()
            file(WRITE ${program}.log "${log}")
            message(STATUS "limber: ${header} is there, but is too old or broken; "
                "see ${program}.log")
        endif()
    endif()
endmacro()

# Says that a part is left out for want of something. `make test` shows the list again at its end.
file(WRITE ${PROJECT_BINARY_DIR}/left-out.txt "")
function(limber_leave_out part missing)
    if(LIMBER_REQUIRE_ALL)
        message(FATAL_ERROR "limber: ${part} needs ${missing}")
    endif()
    message(STATUS "limber: leaving out ${part}, which needs ${missing}")
    file(APPEND ${PROJECT_BINARY_DIR}/left-out.txt "Left out: ${part}, which needs ${missing}.\n")
endfunction()

# limber_import_needs(NAME debian-package)
# Links Deps::NAME to limber::import, and notes how the installed package files can find it again:
# as a module of pkg-config's, or else by its name. The .deb depends on the Debian package.
function(limber_import_needs name package)
    target_link_libraries(limber_import PRIVATE $<BUILD_INTERFACE:Deps::${name}>)
    set_property(GLOBAL APPEND PROPERTY LIMBER_IMPORT_NEEDS_DEBIAN ${package})
    get_property(module GLOBAL PROPERTY LIMBER_MODULE_OF_${name})
    if(module)
        set_property(GLOBAL APPEND PROPERTY LIMBER_IMPORT_NEEDS_MODULE ${module})
        return()
    endif()
    get_filename_component(library "${${name}_LIBRARY}" NAME_WE)
    if(NOT MSVC)
        string(REGEX REPLACE "^lib" "" library ${library})
    endif()
    set_property(GLOBAL APPEND PROPERTY LIMBER_IMPORT_NEEDS_LIBRARY ${library})
endfunction()

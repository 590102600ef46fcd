# The libraries and their headers, and the files by which CMake and pkg-config find them.

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/limber)
get_property(import_modules GLOBAL PROPERTY LIMBER_IMPORT_NEEDS_MODULE)
get_property(import_libraries GLOBAL PROPERTY LIMBER_IMPORT_NEEDS_LIBRARY)

set(components "")
foreach(name runtime runtime_shared import import_shared)
    if(TARGET limber_${name})
        list(APPEND components ${name})
        add_dependencies(limber_installed limber_${name})
        install(TARGETS limber_${name} EXPORT limber-${name}
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
        install(EXPORT limber-${name} NAMESPACE limber:: DESTINATION ${package})
    endif()
endforeach()
if(NOT TARGET limber_import)
    list(JOIN limber_import_headers "|" names)
    set(without_import REGEX "/(${names})$" EXCLUDE)
endif()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/limber DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}
    ${without_import})

# ---- CMake ----

configure_package_config_file(limber-config.cmake.in limber-config.cmake
    INSTALL_DESTINATION ${package} PATH_VARS CMAKE_INSTALL_DATADIR NO_CHECK_REQUIRED_COMPONENTS_MACRO)
# Source that builds with one version builds with every later one.
write_basic_package_version_file(limber-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
    ${CMAKE_CURRENT_BINARY_DIR}/limber-config.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/limber-config-version.cmake
    DESTINATION ${package})

# ---- pkg-config ----

# Paths start from the file's own folder, so that the tree can be moved.
set(pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_prefix ${pc_folder} ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix ${pc_prefix})
foreach(folder LIBDIR INCLUDEDIR DATADIR)
    file(RELATIVE_PATH pc_${folder} ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_${folder}})
endforeach()

function(write_pc module)
    configure_file(limber.pc.in ${module}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${module}.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# limber-<name> is the shared library if there is one. Since a linker prefers that even after
# `pkg-config --static`, limber-<name>-static names the archive itself.
function(write_pc_pair name description)
    cmake_parse_arguments(PARSE_ARGV 2 its "" "ABOVE" "MODULES;FLAGS")
    list(JOIN its_MODULES " " modules)
    list(JOIN its_FLAGS " " flags)
    if(its_ABOVE)
        set(above "${its_ABOVE} = ${PROJECT_VERSION}")
        set(above_static "${its_ABOVE}-static = ${PROJECT_VERSION}")
    endif()

    set(requires "${above_static} ${modules}")
    set(archive ${CMAKE_STATIC_LIBRARY_PREFIX}limber_${name}${CMAKE_STATIC_LIBRARY_SUFFIX})
    set(libs "\${libdir}/${archive} ${flags}")
    write_pc(limber-${name}-static)

    if(TARGET limber_${name}_shared)
        set(requires "${above}")
        set(private_requires "${modules}")
        set(libs "-L\${libdir} -llimber_${name}")
        if(MSVC)
            string(APPEND libs _shared)
        endif()
        set(private_libs "${flags}")
    endif()
    write_pc(limber-${name})
endfunction()

if(UNIX)
    find_package(Threads REQUIRED)
    set(runtime_flags -lm ${CMAKE_THREAD_LIBS_INIT})
endif()
write_pc_pair(runtime "Plays, blends and skins .limber files" FLAGS ${runtime_flags})
if(TARGET limber_import)
    set(import_flags ${import_libraries} ${limber_cxx_library})
    list(TRANSFORM import_flags PREPEND -l)
    write_pc_pair(import "Reads rigged characters as artists save them"
        ABOVE limber-runtime MODULES ${import_modules} FLAGS ${import_flags})
endif()

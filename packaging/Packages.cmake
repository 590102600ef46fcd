# The .deb and the source archive, which `make package` builds.

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "skeletal animation toolkit")
set(CPACK_PACKAGE_DESCRIPTION "\
limber reads a rigged character as its artist saved it, in FBX, glTF or
another format, and plays, blends and skins it. This package has the command
line, the studio, and the C libraries with their headers.")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/DebianFiles.cmake)
set(CPACK_POST_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/DebianRepack.cmake)
set(CPACK_DEBIAN_COMPRESSION_TYPE none) # until it is packed again

set(LIMBER_MAINTAINER "The limber authors <limber@example.invalid>"
    CACHE STRING "Who makes the .deb, as Name <address>")
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "${LIMBER_MAINTAINER}")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY "=")

# dpkg-shlibdeps finds what is linked. The rest is what the package files name, what is loaded at
# run time, and what is started.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
get_property(depends GLOBAL PROPERTY LIMBER_IMPORT_NEEDS_DEBIAN)
if(TARGET limber_import)
    list(APPEND depends pkg-config)
endif()
if(TARGET limber_render AND TARGET limber_cli)
    list(APPEND depends ffmpeg libegl1 libgl1 libgl1-mesa-dri)
endif()
if(TARGET limber_studio)
    list(APPEND depends librsvg2-common)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
if(limber_cxx_library)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++ | libstdc++-dev") # to link the static limber::import
endif()

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME limber-${PROJECT_VERSION})
# These are regular expressions over whole paths. They leave out what .gitignore does.
string(REGEX REPLACE "[][+*?.^$()|\\\\]" "\\\\\\0" source "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][+*?.^$()|\\\\]" "\\\\\\0" binary "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${binary}/" "^${source}/build[^/]*/" "^${source}/\\.git(/|$)"
    "^${source}/(.*/)?(node_modules/|__pycache__/|\\.cache/|compile_commands\\.json$)")

include(CPack)

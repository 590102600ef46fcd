# CPack runs this on the staged files. Debian wants compressed manuals, a changelog, and the reason
# for each of its rules that a package departs from.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()

set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/limber/changelog "\
limber (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from the source of limber ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_DEBIAN_PACKAGE_MAINTAINER}  ${date}
")

configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides ${share}/lintian/overrides/limber COPYONLY)

file(GLOB manuals ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9 --no-name ${share}/doc/limber/changelog ${manuals}
    COMMAND_ERROR_IS_FATAL ANY)

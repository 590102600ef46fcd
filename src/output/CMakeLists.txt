find_package(Threads QUIET)
if(PKG_CONFIG_FOUND AND UNIX AND NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(LIBPNG QUIET IMPORTED_TARGET GLOBAL libpng)
endif()
if(NOT (LIBPNG_FOUND AND Threads_FOUND AND TARGET Deps::STB))
    limber_leave_out("pictures and films" "libpng, stb and POSIX")
    return()
endif()

add_library(limber_output STATIC
    canvas.c
    ffmpeg.c
    name.c
    output.c
    png_file.c
    worker.c
)
limber_configure_private(limber_output)
target_link_libraries(limber_output PUBLIC limber::runtime PkgConfig::LIBPNG
    PRIVATE Deps::STB Threads::Threads)

find_package(Threads QUIET)
limber_find(PNG MODULE libpng HEADER png.h USE "png_access_version_number()")
if(NOT (TARGET Deps::PNG AND UNIX AND Threads_FOUND AND TARGET Deps::STB))
    limber_leave_out("pictures and films" "libpng, stb and POSIX")
    return()
endif()

add_library(limber_output STATIC
    canvas.c
    ffmpeg.c
    name.c
    output.c
    png_file.c
    process.c
    sound_file.c
    sound_length.c
    worker.c
)
limber_configure_private(limber_output)
target_link_libraries(limber_output PUBLIC limber::runtime Deps::PNG
    PRIVATE Deps::STB Threads::Threads)

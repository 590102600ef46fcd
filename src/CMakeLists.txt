limber_add_library(runtime STATIC)
limber_configure_private(limber_runtime)
if(UNIX)
    find_package(Threads REQUIRED) # part of libc itself nearly everywhere
    target_link_libraries(limber_runtime PUBLIC m Threads::Threads)
endif()
limber_make_kernel_targets()
add_subdirectory(base)
add_subdirectory(model)
add_subdirectory(anim)
add_subdirectory(skin)
limber_add_shared(runtime)

if(NOT LIMBER_IMPORT)
    return()
endif()
limber_find(STB HEADER stb_image.h)
limber_find(JSMN HEADER jsmn.h)
limber_find(ZLIB MODULE zlib HEADER zlib.h LIBRARY z zlib zlibstatic USE "zlibVersion()")
limber_find(MESHOPT HEADER meshoptimizer.h LIBRARY meshoptimizer
    USE "meshopt_encodeFilterQuat(0, 0, 8, 16, 0), 1") # which came with 0.17
if(NOT (TARGET Deps::STB AND TARGET Deps::JSMN AND TARGET Deps::ZLIB AND TARGET Deps::MESHOPT))
    limber_leave_out("limber::import" "zlib, stb, jsmn and meshoptimizer 0.17")
    return()
endif()

limber_add_library(import STATIC)
limber_configure_private(limber_import)
target_link_libraries(limber_import PUBLIC limber::runtime)
target_link_libraries(limber_import PRIVATE $<BUILD_INTERFACE:Deps::STB> $<BUILD_INTERFACE:Deps::JSMN>)
limber_import_needs(ZLIB zlib1g-dev)
limber_import_needs(MESHOPT libmeshoptimizer-dev)
add_subdirectory(source)
add_subdirectory(formats)
add_subdirectory(cook)
add_subdirectory(import)

# It takes a hidden copy of the private parts that it needs from the static runtime. That is safe
# because the runtime has no globals, and a model holds no pointers to limber's code.
limber_add_shared(import PRIVATE ${limber_cxx_library} INTERFACE limber::runtime_shared)

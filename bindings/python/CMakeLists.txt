# The package's extension module. backend/limber_build.py builds it, and packs the wheel.
execute_process(OUTPUT_VARIABLE headers OUTPUT_STRIP_TRAILING_WHITESPACE
    COMMAND ${LIMBER_PYTHON} -c "import sysconfig; print(sysconfig.get_path('include'))")
if(NOT EXISTS "${headers}/Python.h")
    limber_leave_out("the Python package" "the headers of ${LIMBER_PYTHON}, as in python3-dev")
    return()
endif()

add_library(limber_python MODULE
    native/common.c native/cooked.c native/listener.c native/module.c native/source.c)
limber_configure(limber_python)
target_include_directories(limber_python SYSTEM PRIVATE ${headers})
target_link_libraries(limber_python PRIVATE limber::import)
set_target_properties(limber_python PROPERTIES
    OUTPUT_NAME _native PREFIX "" SUFFIX .abi3.so C_VISIBILITY_PRESET hidden
    BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN/libs")
if(APPLE)
    target_link_options(limber_python PRIVATE LINKER:-undefined,dynamic_lookup)
else()
    # The wheel carries the libraries that this needs. The old kind of search path, unlike the new,
    # also serves the libraries that those need.
    target_link_options(limber_python PRIVATE LINKER:--exclude-libs,ALL,--disable-new-dtags)
endif()

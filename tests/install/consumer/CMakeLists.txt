# A user's project, in the one language LANGUAGE, with a program play_<library> for each of
# LIBRARIES. It fetches limber from REPOSITORY, or else finds it installed.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES ${LANGUAGE})

if(REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(limber GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
    FetchContent_MakeAvailable(limber)
else()
    find_package(limber 0.1 REQUIRED COMPONENTS ${LIBRARIES})
    find_package(limber REQUIRED) # as another part of a large project might
    if(NOT EXISTS ${limber_SHADER_DIR}/skinning.glsl)
        message(FATAL_ERROR "There are no shaders in ${limber_SHADER_DIR}")
    endif()
endif()

set_source_files_properties(play.c PROPERTIES LANGUAGE ${LANGUAGE})
foreach(library IN LISTS LIBRARIES)
    add_executable(play_${library} play.c)
    target_link_libraries(play_${library} PRIVATE limber::${library})
    if(library MATCHES import)
        target_compile_definitions(play_${library} PRIVATE PLAY_IMPORT)
    endif()
endforeach()

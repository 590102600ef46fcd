# A first build should take under a minute. So a release keeps -O3 for the runtime, the cook and the
# commonest formats, and spends less on code that is rare, or that mostly waits on files or the GPU.

# limber_optimise_less(TARGET LEVEL [PATTERN]) is for the target's sources whose paths match.
function(limber_optimise_less target level)
    if(NOT TARGET ${target} OR MSVC OR LIMBER_WEB OR NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang"
       OR NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR NOT CMAKE_C_FLAGS_RELEASE MATCHES "-O3")
        return()
    endif()
    if(ARGC EQUAL 2)
        target_compile_options(${target} PRIVATE ${level})
        return()
    endif()
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "/src/(${ARGV2})/.*\\.c$")
    set_property(SOURCE ${sources} TARGET_DIRECTORY ${target} APPEND PROPERTY COMPILE_OPTIONS ${level})
endfunction()

limber_optimise_less(limber_import -O2 "formats/(collada|image|obj)|source/(mannequin|retarget)")
limber_optimise_less(limber_import -O1
    "formats/(assimp|gltf/write|graph|iqm|limber|m3d|md5|ms3d|pmx)|import|source/edit")
limber_optimise_less(limber_scene -O2)
foreach(target cli movie output render studio_common studio_editor studio_viewer)
    limber_optimise_less(limber_${target} -O1)
endforeach()

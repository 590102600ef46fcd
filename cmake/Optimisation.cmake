# A first build should take under a minute. So a release keeps -O3 for the runtime, the cook and the
# commonest formats, and spends less on code that is rare, or that mostly waits on files or the GPU.
set(limber_is_usual_release OFF)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC AND NOT LIMBER_WEB
   AND CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_C_FLAGS_RELEASE MATCHES "-O3")
    set(limber_is_usual_release ON)
endif()

# limber_optimise_less(TARGET LEVEL [PATTERN...]) is for the target's sources whose paths under src/
# start with a match. Of two levels for one file, the later holds.
function(limber_optimise_less target level)
    if(NOT (limber_is_usual_release AND TARGET ${target}))
        return()
    endif()
    if(NOT ARGN)
        target_compile_options(${target} PRIVATE ${level})
        return()
    endif()
    foreach(pattern IN LISTS ARGN)
        get_target_property(sources ${target} SOURCES)
        list(FILTER sources INCLUDE REGEX "/src/${pattern}[a-z0-9_/]*\\.c(pp)?$")
        set_property(SOURCE ${sources} TARGET_DIRECTORY ${target}
            APPEND PROPERTY COMPILE_OPTIONS ${level})
    endforeach()
endfunction()

limber_optimise_less(limber_import -O2 "formats/(collada|image|obj)/" "source/(mannequin|retarget)/")
limber_optimise_less(limber_import -O1
    "formats/(assimp|gltf/(draco|write)|graph|iqm|limber|m3d|md5|ms3d|pmx)" import/ "source/(edit/|flat)"
    # Common formats pass through these too, but spend next to no time in them.
    "(cook|formats|formats/[a-z]+|source)/(extensions|fixtures|instances|material|texture|vrm|xml_)"
    "source/body/(animal|by_|frames|humanoid|limb_|stance|topology|trunk_)"
    "source/(match|pairing)" "source/retarget/(doubts|joint_map|links|map|reference|twin)")
limber_optimise_less(limber_scene -O2)
foreach(target cli movie output render studio_common studio_editor studio_viewer)
    limber_optimise_less(limber_${target} -O1)
endforeach()

# Otherwise make starts none of these until the runtime is whole, and leaves a processor idle.
foreach(target import movie output render scene)
    if(limber_is_usual_release AND TARGET limber_${target})
        set_target_properties(limber_${target} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
    endif()
endforeach()

# Every x86-64 runs SSE2, so there the plain kernels are only what the others are checked against.
if(limber_targets_x86_64)
    limber_optimise_less(limber_kernels_plain -O1)
endif()

# Reading immintrin.h is half the work of compiling an AVX kernel, so each set of kernels is one
# unit. A build for tests keeps the files apart, for clang-tidy to find.
if(limber_is_usual_release AND NOT LIMBER_ASSERTIONS)
    list(TRANSFORM limber_isas PREPEND limber_kernels_ OUTPUT_VARIABLE kernel_targets)
    set_target_properties(${kernel_targets} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

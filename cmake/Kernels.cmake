# Each kernel is one source file, compiled once for each instruction set (see src/base/isa.h).

# Sets `limber_targets_<processor>` if the compiler makes code for it. CMAKE_SYSTEM_PROCESSOR does
# not say: it is the host's under -m32, CMAKE_OSX_ARCHITECTURES and Visual Studio's -A.
function(limber_ask_processor processor condition)
    if(APPLE AND CMAKE_OSX_ARCHITECTURES MATCHES ";") # a universal binary
        if(processor IN_LIST CMAKE_OSX_ARCHITECTURES)
            set(limber_targets_${processor} ON PARENT_SCOPE)
        endif()
        return()
    endif()
    set(program ${PROJECT_BINARY_DIR}/trials/${processor}.c)
    file(WRITE ${program} "#if !(${condition})\n#error another\n#endif\nint same;\n")
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    # An enclosing project may choose the processor with add_compile_options().
    get_directory_property(options COMPILE_OPTIONS)
    list(FILTER options INCLUDE REGEX "^(-m(32|64|simd128)|--target=.*)$")
    try_compile(LIMBER_TRIAL ${PROJECT_BINARY_DIR}/trials ${program} COMPILE_DEFINITIONS ${options})
    set(limber_targets_${processor} ${LIMBER_TRIAL} PARENT_SCOPE)
endfunction()

# These conditions are those of src/base/isa.h.
limber_ask_processor(x86_64 "(__x86_64__ || _M_X64) && !_M_ARM64EC")
if(APPLE OR NOT limber_targets_x86_64)
    limber_ask_processor(arm64 "__AARCH64EL__ || _M_ARM64")
endif()
if(NOT (limber_targets_x86_64 OR limber_targets_arm64))
    limber_ask_processor(wasm __wasm_simd128__)
endif()

set(limber_isas plain)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|MSVC|IntelLLVM")
    set(limber_kernel_definitions LMB_VECTOR_KERNELS)
    if(limber_targets_x86_64)
        list(APPEND limber_isas sse2 avx2 avx512)
    endif()
    if(limber_targets_arm64)
        list(APPEND limber_isas neon)
    endif()
    if(limber_targets_wasm)
        set(limber_isas wasm)
    endif()
endif()

if(CMAKE_C_COMPILER_ID STREQUAL "MSVC")
    set(limber_avx2_flags /arch:AVX2)
    set(limber_avx512_flags /arch:AVX512)
else() # clang-cl takes these too, and its /arch:AVX512 would not allow VBMI
    set(limber_avx2_flags -mavx2 -mfma -mbmi2)
    if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
        # On Windows, GCC spills wide registers with aligned moves to a stack that is not.
        list(APPEND limber_avx2_flags -Wa,-muse-unaligned-vector-move)
    endif()
    set(limber_avx512_flags
        ${limber_avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi)
endif()

function(limber_make_kernel_targets)
    foreach(isa IN LISTS limber_isas)
        string(TOUPPER ${isa} upper)
        set(target limber_kernels_${isa})
        add_library(${target} OBJECT)
        limber_configure_private(${target})
        set_target_properties(${target} PROPERTIES C_VISIBILITY_PRESET hidden)
        target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include)
        target_compile_definitions(${target} PRIVATE LMB_KERNELS_${upper})
        target_compile_options(${target} PRIVATE ${limber_${isa}_flags})
        target_sources(limber_runtime PRIVATE $<TARGET_OBJECTS:${target}>)
    endforeach()
    if(limber_targets_x86_64 AND limber_targets_arm64) # each half of a universal binary has its own
        set_target_properties(limber_kernels_sse2 limber_kernels_avx2 limber_kernels_avx512
            PROPERTIES OSX_ARCHITECTURES x86_64)
        set_target_properties(limber_kernels_neon PROPERTIES OSX_ARCHITECTURES arm64)
    endif()
endfunction()

function(limber_add_kernels)
    foreach(isa IN LISTS limber_isas)
        target_sources(limber_kernels_${isa} PRIVATE ${ARGN})
    endforeach()
endfunction()

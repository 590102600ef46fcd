add_library(limber_test_shortage STATIC shortage.c)
limber_configure_private(limber_test_shortage)
target_link_libraries(limber_test_shortage PUBLIC limber_test_support limber::import)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_sources(limber_test_shortage PRIVATE allowance.c)
    target_compile_definitions(limber_test_shortage PRIVATE
        HAS_ALLOWANCES READS_COLLADA=$<TARGET_EXISTS:Deps::EXPAT>)
    foreach(name dae_spend fbx_overspend fbx_read_scene gltf_spend)
        target_link_options(limber_test_shortage INTERFACE LINKER:--wrap=lmb_${name})
    endforeach()
    # So that the wrappers are linked even where no test calls on this library.
    target_link_options(limber_test_shortage INTERFACE LINKER:--undefined=assert_allowance_can_end)
endif()

# The linker takes this object in place of the library's own arena: see shortage.h.
add_library(limber_unshared_arena OBJECT ${PROJECT_SOURCE_DIR}/src/base/arena.c)
limber_configure_private(limber_unshared_arena)
target_compile_definitions(limber_unshared_arena PRIVATE LMB_UNSHARED_ARENA)
target_link_libraries(limber_unshared_arena PRIVATE limber::runtime)

# As limber_add_test(), for a program in which any allocation of a reader or writer can fail.
function(limber_add_format_test name)
    limber_add_test(${name} ${ARGN})
    target_link_libraries(test_${name} PRIVATE limber_unshared_arena limber_test_shortage)
endfunction()

limber_add_format_test(format_files SOURCES files.c LIBRARIES limber_test_classic)
limber_add_format_test(uncook SOURCES uncook.c LIBRARIES limber_test_gltf)
limber_add_format_test(format_pieces SOURCES pieces.c)
limber_add_format_test(polygon SOURCES polygon.c)
add_subdirectory(classic)
add_subdirectory(graph)
if(TARGET Deps::EXPAT)
    limber_add_format_test(xml SOURCES xml.c)
    add_subdirectory(collada)
endif()

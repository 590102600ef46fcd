option(LIMBER_ASSIMP "Read further formats through Assimp, if it is found" ON)
if(LIMBER_ASSIMP)
    pkg_check_modules(ASSIMP QUIET IMPORTED_TARGET GLOBAL assimp>=5.1)
    if(NOT ASSIMP_FOUND)
        limber_leave_out("Collada and other formats" "Assimp")
    endif()
endif()

if(LIMBER_ASSIMP AND ASSIMP_FOUND)
    target_sources(limber_import PRIVATE
        clips.c
        load.c
        materials.c
        meshes.c
        scene.c
    )
    limber_import_needs(PkgConfig::ASSIMP MODULE assimp DEBIAN libassimp-dev)
    if(UNIX AND NOT APPLE)
        target_sources(limber_import PRIVATE child.c link.c parent.c)
        target_compile_definitions(limber_import PRIVATE LMB_ASSIMP_IN_CHILD)
    endif()
else()
    target_sources(limber_import PRIVATE absent.c)
endif()

option(LIMBER_ASSIMP "Read further formats through Assimp, if it is found" ON)
if(LIMBER_ASSIMP)
    limber_find(ASSIMP MODULE assimp VERSION 5.1 HEADER assimp/version.h
        LIBRARY assimp assimp-vc143-mt assimp-vc142-mt USE "aiGetVersionPatch()")
    if(NOT TARGET Deps::ASSIMP)
        limber_leave_out("X, SMD and other formats" "Assimp 5.1")
    endif()
endif()

if(TARGET Deps::ASSIMP)
    target_sources(limber_import PRIVATE
        clips.c
        fixtures.c
        load.c
        materials.c
        meshes.c
        parts.c
        scene.c
        x_text.c
    )
    limber_import_needs(ASSIMP libassimp-dev)
    if(UNIX AND NOT APPLE)
        target_sources(limber_import PRIVATE child.c link.c parent.c)
        target_compile_definitions(limber_import PRIVATE LMB_ASSIMP_IN_CHILD)
    endif()
else()
    target_sources(limber_import PRIVATE absent.c)
endif()

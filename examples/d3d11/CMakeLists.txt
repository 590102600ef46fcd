# The shaders are preprocessed here, since Wine 8's preprocessor cannot pass one macro's argument on
# to another. A program for Windows alone can hand the files to D3DCompile as they are.
function(embed_shader name)
    add_custom_command(OUTPUT ${name}.hlsl.inc
        COMMAND ${CMAKE_C_COMPILER} -E -P -x c ${ARGN} -I${PROJECT_SOURCE_DIR}/shaders
                ${CMAKE_CURRENT_SOURCE_DIR}/player.hlsl -o ${name}.hlsl
        COMMAND ${CMAKE_COMMAND} -DFILE=${name}.hlsl -P ${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake
        DEPENDS player.hlsl Embed.cmake ${PROJECT_SOURCE_DIR}/shaders/skinning.hlsl
        VERBATIM)
endfunction()
embed_shader(single)
embed_shader(crowd -DCROWD)

add_executable(limber-d3d11
    constants.c
    device.c
    images.c
    main.c
    options.c
    painter.c
    show.c
    single.hlsl.inc
    crowd.hlsl.inc
)
limber_configure(limber-d3d11)
target_include_directories(limber-d3d11 PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(limber-d3d11 PRIVATE limber::runtime d3d11 d3dcompiler_47 dxguid)

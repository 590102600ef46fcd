/* Stands in for the rest of this folder in a build without Assimp. */
#include "formats/assimp/assimp.h"

/* Assimp's formats, so that their users hear what is missing. NULL for any other path. */
static const char *format_name(const char *path) {
    static const char *const formats[][2] = {
        {".3ds", "3D Studio"},    {".3mf", "3MF"},           {".ac", "AC3D"},
        {".amf", "AMF"},          {".ase", "3ds Max ASE"},   {".b3d", "Blitz3D"},
        {".blend", "Blender"},    {".cob", "trueSpace"},     {".csm", "CharacterStudio motion"},
        {".dxf", "AutoCAD DXF"},  {".ifc", "IFC"},           {".irrmesh", "Irrlicht"},
        {".lwo", "LightWave"},    {".lws", "LightWave"},     {".lxo", "Modo"},
        {".md2", "Quake II MD2"}, {".md3", "Quake III MD3"}, {".mdc", "Wolfenstein MDC"},
        {".mdl", "MDL"},          {".mesh", "Ogre"},         {".off", "OFF"},
        {".ogex", "OpenGEX"},     {".ply", "PLY"},           {".smd", "Valve SMD"},
        {".stl", "STL"},          {".vta", "Valve SMD"},     {".x", "DirectX"},
        {".x3d", "X3D"},
    };
    for (int i = 0; i < LMB_COUNT_OF(formats); i++) {
        if (lmb_path_has_extension(path, formats[i][0])) {
            return formats[i][1];
        }
    }
    return NULL;
}

bool lmb_assimp_reads(const char *path) {
    return format_name(path) != NULL;
}

bool lmb_read_assimp(lmb_reader *reader) {
    return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                           "%s files are read through Assimp, and this build of limber has none; "
                           "export glTF or FBX",
                           format_name(reader->source->path));
}

#include "formats/fbx/fbx.h"

#include "formats/fbx/fixtures.h"
#include "formats/fbx/node.h"
#include "formats/fbx/shape.h"
#include "formats/fbx/take.h"

bool lmb_read_fbx(lmb_reader *reader) {
    fbx_file file = {.source = reader->source, .arena = reader->scratch};
    fbx_scene scene = {.file = &file, .reader = reader, .source = reader->source};
    return lmb_fbx_parse(&file, reader->bytes) && lmb_fbx_read_scene(&scene) &&
           lmb_fbx_read_nodes(&scene) && lmb_fbx_read_channels(&scene) &&
           lmb_fbx_read_takes(&scene) && lmb_fbx_resolve_inheritance(&scene) &&
           (reader->clips_only || (lmb_fbx_read_meshes(&scene) && lmb_fbx_read_fixtures(&scene))) &&
           file.steps_left >= 0;
}

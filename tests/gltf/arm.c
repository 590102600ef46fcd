#include "gltf/arm.h"

#include "gltf/builder.h"

#include <stdio.h>

static void add_arrays(gltf_builder *builder) {
    ADD_FLOATS(builder, "VEC3", 0, 0, 0, 1, 1, 0, 0, 2.5F, 0);
    ADD_FLOATS(builder, "VEC2", 0, 1, 0.5F, 0.5F, 0, 0);
    ADD_BYTES(builder, "VEC4", 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0);
    ADD_FLOATS(builder, "VEC4", 1, 0, 0, 0, 0.5F, 0.5F, 0, 0, 1, 0, 0, 0);
    ADD_BYTES(builder, "SCALAR", 0, 1, 2);
    ADD_FLOATS(builder, "VEC3", 0, 0, 1, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(builder, "MAT4", SHIFT(0, 0, 0), SHIFT(0, -1, 0));
    ADD_FLOATS(builder, "SCALAR", 0, 0.25F, 0.5F);
    ADD_FLOATS(builder, "VEC4", 0, 0, 0, 1, 0, 0, 0.38268343F, 0.92387953F, 0, 0, 0.70710678F,
               0.70710678F);
    ADD_FLOATS(builder, "SCALAR", 0, 1, 0);
}

const char *save_arm(const char *file_name, arm_desc desc) {
    const char *name = desc.name ? desc.name : "elbow";
    char texture[256] = "";
    if (desc.texture) {
        snprintf(texture, sizeof texture, "'textures':[{'source':0}],'images':[{'uri':'%s'}],",
                 desc.texture);
    }
    char members[4096];
    snprintf(members, sizeof members,
             "'scenes':[{'nodes':[0,2]}],%s\n"
             "'nodes':[{'name':'shoulder','children':[1]},{'name':'%s','translation':[0,1,0]},"
             "{'name':'arm','mesh':0,'skin':0}],\n"
             "'skins':[{'joints':[0,1],'inverseBindMatrices':6}],\n"
             "'meshes':[{'name':'%s','extras':{'targetNames':['%s']},'primitives':[{'attributes':"
             "{'POSITION':0,'TEXCOORD_0':1,'JOINTS_0':2,'WEIGHTS_0':3},'indices':4,'material':0,"
             "'targets':[{'POSITION':5}]}]}],\n"
             "'materials':[{'name':'%s','pbrMetallicRoughness':{%s}}],\n"
             "'animations':[{'name':'%s','samplers':[{'input':7,'output':8},"
             "{'input':7,'output':9,'interpolation':'STEP'}],'channels':["
             "{'sampler':0,'target':{'node':1,'path':'rotation'}},"
             "{'sampler':1,'target':{'node':2,'path':'weights'}}]}]",
             texture, name, name, name, name, desc.texture ? "'baseColorTexture':{'index':0}" : "",
             desc.clip ? desc.clip : "bend");
    gltf_builder builder = {0};
    add_arrays(&builder);
    return save_gltf(&builder, file_name, members);
}

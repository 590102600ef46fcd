// Goes before shaders/skinning.glsl, so that instances can each have a part of one palette.

uniform int first_bind, binds_per_instance;
#define LMB_FIRST_BIND (first_bind + gl_InstanceID * binds_per_instance)

// The player's shaders. The build preprocesses this file twice: as it is for one character, whose
// palette is in a 2D texture, and with CROWD defined for instances of the baked texture.
//
// It uses skinning.hlsl's macros so that it also compiles under Wine 8. Elsewhere, the functions of
// the same names read better.

#define LMB_DUAL_QUATERNION
#ifdef CROWD
#define LMB_PALETTE_BAKED
#else
#define LMB_PALETTE_TEXTURE
#endif
#include "skinning.hlsl"

cbuffer draw_constants : register(b0) {
    row_major float4x4 clip_from_world;
    float4 eye;
    float4 to_light;
    float4 color;
    float4 emission;
    float4 surface; // the highlight's strength and sharpness, alpha's cutoff, and 1 if it blends
};

Texture2D<float4> color_texture : register(t2);
SamplerState color_sampler : register(s0);

struct vertex {
    float3 position : POSITION;
    float3 normal : NORMAL;
    float2 uv : TEXCOORD;
    float4 color : COLOR;
    float share : SHARE;
    uint4 binds : BLENDINDICES0;
    uint4 more_binds : BLENDINDICES1;
    float4 weights : BLENDWEIGHT0;
    float4 more_weights : BLENDWEIGHT1;
#ifdef CROWD
    float3 now : NOW;
    float3 before : BEFORE;
    float fade : FADE;
    float4 place_x : PLACE0;
    float4 place_y : PLACE1;
    float4 place_z : PLACE2;
    float4 tint : TINT;
#endif
};

struct pixel {
    float4 clip_position : SV_Position;
    float3 position : TEXCOORD0;
    float3 normal : TEXCOORD1;
    float2 uv : TEXCOORD2;
    float4 color : TEXCOORD3;
};

pixel skin_vertex(vertex v) {
#ifdef CROWD
    LMB_PLAY(v.now, v.before, v.fade);
#endif
    float3x4 model_from_mesh;
    LMB_SKIN_8(model_from_mesh, v.binds, v.weights, v.more_binds, v.more_weights, v.share);
    pixel p;
    LMB_POSITION(p.position, model_from_mesh, v.position);
    LMB_NORMAL(p.normal, model_from_mesh, v.normal);
    p.uv = v.uv;
    p.color = v.color * color;
#ifdef CROWD
    float3x4 world_from_model = float3x4(v.place_x, v.place_y, v.place_z);
    LMB_POSITION(p.position, world_from_model, p.position);
    LMB_NORMAL(p.normal, world_from_model, p.normal);
    p.color *= v.tint;
#endif
    p.clip_position = mul(clip_from_world, float4(p.position, 1.0));
    return p;
}

// Phong's lighting: a sky, a diffuse sun, and the sun's mirror image.
float4 light_pixel(pixel p) : SV_Target {
    float4 albedo = p.color * color_texture.Sample(color_sampler, p.uv);
    float3 normal = LMB_UNIT(p.normal);
    float3 to_eye = normalize(eye.xyz - p.position);
    float facing = dot(normal, to_light.xyz);
    float3 mirrored = 2.0 * facing * normal - to_light.xyz;
    float highlight = surface.x * pow(max(dot(mirrored, to_eye), 1e-6), surface.y);
    float3 sky = lerp(float3(0.08, 0.07, 0.07), float3(0.26, 0.29, 0.34), 0.5 + 0.5 * normal.y);
    float3 lit = albedo.xyz * (sky + 0.8 * saturate(facing)) + highlight * saturate(4.0 * facing);
    // Alpha becomes coverage, which cuts out and lets through with no sorting.
    float alpha = lerp((float)(albedo.w >= surface.z), albedo.w, surface.w);
    return float4(lit + emission.xyz, alpha);
}

float4 line_vertex(float3 position : POSITION) : SV_Position {
    return mul(clip_from_world, float4(position, 1.0));
}

float4 line_pixel() : SV_Target {
    return color;
}

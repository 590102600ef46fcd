// Hands the results of skinning.hlsl to transform feedback. The inputs are in probe.glsl's order.
#include "skinning.hlsl"

struct vertex {
    float3 position : POSITION;
    float3 normal : NORMAL;
    float4 tangent : TANGENT;
    float share : SHARE;
    uint2 range : RANGE;
    uint4 binds : BLENDINDICES0;
    uint4 more_binds : BLENDINDICES1;
    float4 weights : BLENDWEIGHT0;
    float4 more_weights : BLENDWEIGHT1;
    float3 now : NOW;
    float3 before : BEFORE;
    float fade : FADE;
};

float4 main(vertex v, out float3 skinned_position : TEXCOORD0, out float3 skinned_normal : TEXCOORD1,
            out float4 skinned_tangent : TEXCOORD2) : SV_Position {
#ifdef LMB_PALETTE_BAKED
    lmb_play(v.now, v.before, v.fade);
#endif
#if WEIGHT_COUNT == 4
    float3x4 model_from_mesh = lmb_skin(v.binds, v.weights, v.share);
#elif WEIGHT_COUNT == 8
    float3x4 model_from_mesh = lmb_skin(v.binds, v.weights, v.more_binds, v.more_weights, v.share);
#else
    float3x4 model_from_mesh = lmb_skin(v.range, v.share);
#endif
    skinned_position = lmb_position(model_from_mesh, v.position);
    skinned_normal = lmb_normal(model_from_mesh, v.normal);
    skinned_tangent = lmb_tangent(model_from_mesh, v.tangent);
    return 0.0;
}

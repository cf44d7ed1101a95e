// Made by scripts/hlsl from embers.glsl, whose comments apply. Shader model 4.0 or later; the entry point is main.
// SHA-256 of that source: c4a5ba27eb2b0947ec925f8b64de359d8e5962f4c4a079f199424fdc0a3d2fa1
Texture2DArray<float4> embersTexture : register(t0);
SamplerState _embersTexture_sampler : register(s0);

static float4 pixel;
static float quadKind;
static float2 quadUv;
static float4 quadShape;
static float4 boxColor;
static float4 quadColor;

struct SPIRV_Cross_Input
{
    noperspective float2 quadUv : TEXCOORD0;
    noperspective float4 boxColor : TEXCOORD1;
    nointerpolation float4 quadColor : TEXCOORD2;
    nointerpolation float4 quadShape : TEXCOORD3;
    nointerpolation float quadKind : TEXCOORD4;
};

struct SPIRV_Cross_Output
{
    float4 pixel : SV_Target0;
};

float embersBox(float2 uv, float4 shape)
{
    float2 beyond = (abs(uv) - shape.xy) + shape.z.xx;
    float inside = ((shape.z - length(max(beyond, 0.0f.xx))) - min(max(beyond.x, beyond.y), 0.0f)) + 0.5f;
    float _64;
    if (shape.w > 0.0f)
    {
        _64 = clamp(inside - shape.w, 0.0f, 1.0f);
    }
    else
    {
        _64 = 0.0f;
    }
    float hole = _64;
    return clamp(inside, 0.0f, 1.0f) - hole;
}

float4 embersShade(int kind, float2 uv, float4 shape, float4 color)
{
    if (kind == 3)
    {
        float2 param = uv;
        float4 param_1 = shape;
        return color * embersBox(param, param_1);
    }
    float4 texel = embersTexture.SampleLevel(_embersTexture_sampler, float3(uv, shape.w), 0.0f);
    if (kind == 2)
    {
        return color * texel;
    }
    float coverage = clamp((texel.x * shape.x) + shape.y, 0.0f, 1.0f);
    if (kind == 0)
    {
        return color * coverage;
    }
    return color * pow(coverage, shape.z);
}

void frag_main()
{
    bool4 _162 = (int(quadKind) == 3).xxxx;
    int param = int(quadKind);
    float2 param_1 = quadUv;
    float4 param_2 = quadShape;
    float4 param_3 = float4(_162.x ? boxColor.x : quadColor.x, _162.y ? boxColor.y : quadColor.y, _162.z ? boxColor.z : quadColor.z, _162.w ? boxColor.w : quadColor.w);
    pixel = embersShade(param, param_1, param_2, param_3);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    quadKind = stage_input.quadKind;
    quadUv = stage_input.quadUv;
    quadShape = stage_input.quadShape;
    boxColor = stage_input.boxColor;
    quadColor = stage_input.quadColor;
    frag_main();
    SPIRV_Cross_Output stage_output;
    stage_output.pixel = pixel;
    return stage_output;
}

// Made by scripts/hlsl from embers.glsl, whose comments apply. Shader model 4.0 or later; the entry point is main.
// SHA-256 of that source: c4a5ba27eb2b0947ec925f8b64de359d8e5962f4c4a079f199424fdc0a3d2fa1
uniform float4 embersToClip;

static float4 gl_Position;
static float2 vertexPosition;
static float2 quadUv;
static float2 vertexUv;
static float4 boxColor;
static float4 vertexColor;
static float4 quadColor;
static float4 quadShape;
static float4 vertexShape;
static float quadKind;
static float vertexKind;

struct SPIRV_Cross_Input
{
    float2 vertexPosition : POSITION;
    float2 vertexUv : TEXCOORD0;
    float4 vertexShape : TEXCOORD1;
    float4 vertexColor : COLOR;
    float vertexKind : TEXCOORD2;
};

struct SPIRV_Cross_Output
{
    noperspective float2 quadUv : TEXCOORD0;
    noperspective float4 boxColor : TEXCOORD1;
    nointerpolation float4 quadColor : TEXCOORD2;
    nointerpolation float4 quadShape : TEXCOORD3;
    nointerpolation float quadKind : TEXCOORD4;
    float4 gl_Position : SV_Position;
};

void vert_main()
{
    gl_Position = float4((vertexPosition * embersToClip.xy) + embersToClip.zw, 0.0f, 1.0f);
    quadUv = vertexUv;
    boxColor = vertexColor;
    quadColor = vertexColor;
    quadShape = vertexShape;
    quadKind = vertexKind;
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    vertexPosition = stage_input.vertexPosition;
    vertexUv = stage_input.vertexUv;
    vertexColor = stage_input.vertexColor;
    vertexShape = stage_input.vertexShape;
    vertexKind = stage_input.vertexKind;
    vert_main();
    SPIRV_Cross_Output stage_output;
    stage_output.gl_Position = gl_Position;
    stage_output.quadUv = quadUv;
    stage_output.boxColor = boxColor;
    stage_output.quadColor = quadColor;
    stage_output.quadShape = quadShape;
    stage_output.quadKind = quadKind;
    return stage_output;
}

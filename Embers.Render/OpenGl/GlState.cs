using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>Saves all of a host's OpenGL state that could spoil our drawing or that it changes, and puts it back.</summary>
internal sealed unsafe class GlState
{
    private const int ClipDistances = 8;

    private static readonly EnableCap[] Switches =
    [
        EnableCap.DepthTest, EnableCap.StencilTest, EnableCap.ScissorTest, EnableCap.CullFace, EnableCap.ColorLogicOp,
        EnableCap.RasterizerDiscard, EnableCap.FramebufferSrgb, EnableCap.PrimitiveRestart, EnableCap.PolygonSmooth,
        EnableCap.SampleAlphaToCoverage, EnableCap.SampleAlphaToOne, EnableCap.SampleCoverage, EnableCap.SampleMask,
        .. Enumerable.Range(0, ClipDistances).Select(i => EnableCap.ClipDistance0 + i),
    ];

    private static readonly PixelStoreParameter[] Unpacking =
    [
        PixelStoreParameter.UnpackAlignment, PixelStoreParameter.UnpackRowLength,
        PixelStoreParameter.UnpackSkipRows, PixelStoreParameter.UnpackSkipPixels,
        PixelStoreParameter.UnpackImageHeight, PixelStoreParameter.UnpackSkipImages,
    ];

    private readonly bool[] _switches = new bool[Switches.Length];
    private readonly int[] _unpacking = new int[Unpacking.Length];
    private readonly int[] _viewport = new int[4];
    private readonly int[] _colorMask = new int[4];
    private readonly int[] _polygonMode = new int[2];
    private (int Program, int VertexArray, int ArrayBuffer, int UnpackBuffer, int Unit, int Texture, int Sampler) _bound;
    private (bool On, int Source, int Target, int SourceAlpha, int TargetAlpha, int Equation, int EquationAlpha) _blend;

    /// <summary>
    /// Saves the state, and then sets it to that of a new context, which is what <see cref="GlPainter"/> expects.
    /// </summary>
    public void SaveAndReset()
    {
        var unit = Get(GetPName.ActiveTexture);
        GL.ActiveTexture(TextureUnit.Texture0);
        _bound = (
            Get(GetPName.CurrentProgram), Get(GetPName.VertexArrayBinding), Get(GetPName.ArrayBufferBinding),
            Get(GetPName.PixelUnpackBufferBinding), unit, Get(GetPName.TextureBinding2DArray), Get(GetPName.SamplerBinding));
        _blend = (
            GL.IsEnabled(EnableCap.Blend), Get(GetPName.BlendSrcRgb), Get(GetPName.BlendDstRgb), Get(GetPName.BlendSrcAlpha),
            Get(GetPName.BlendDstAlpha), Get(GetPName.BlendEquationRgb), Get(GetPName.BlendEquationAlpha));
        GL.GetInteger(GetPName.Viewport, _viewport);
        GL.GetInteger(GetPName.ColorWritemask, _colorMask);
        GL.GetInteger(GetPName.PolygonMode, _polygonMode);
        for (var i = 0; i < Switches.Length; i++)
        {
            if (_switches[i] = GL.IsEnabled(Switches[i]))
            {
                GL.Disable(Switches[i]);
            }
        }

        for (var i = 0; i < Unpacking.Length; i++)
        {
            _unpacking[i] = Get((GetPName)Unpacking[i]);
            GL.PixelStore(Unpacking[i], Unpacking[i] == PixelStoreParameter.UnpackAlignment ? 4 : 0);
        }

        GL.BindSampler(0, 0);
        GL.BindBuffer(BufferTarget.PixelUnpackBuffer, 0);
        GL.ColorMask(0, true, true, true, true);
        GL.PolygonMode(MaterialFace.FrontAndBack, PolygonMode.Fill);
    }

    public void Restore()
    {
        GL.UseProgram(_bound.Program);
        GL.BindVertexArray(_bound.VertexArray);
        GL.BindBuffer(BufferTarget.ArrayBuffer, _bound.ArrayBuffer);
        GL.BindBuffer(BufferTarget.PixelUnpackBuffer, _bound.UnpackBuffer);
        GL.BindTexture(TextureTarget.Texture2DArray, _bound.Texture);
        GL.BindSampler(0, _bound.Sampler);
        GL.ActiveTexture((TextureUnit)_bound.Unit);
        GL.BlendFuncSeparate(
            (BlendingFactorSrc)_blend.Source, (BlendingFactorDest)_blend.Target,
            (BlendingFactorSrc)_blend.SourceAlpha, (BlendingFactorDest)_blend.TargetAlpha);
        GL.BlendEquationSeparate((BlendEquationMode)_blend.Equation, (BlendEquationMode)_blend.EquationAlpha);
        if (!_blend.On)
        {
            GL.Disable(IndexedEnableCap.Blend, 0);
        }

        GL.Viewport(_viewport[0], _viewport[1], _viewport[2], _viewport[3]);
        GL.ColorMask(0, _colorMask[0] != 0, _colorMask[1] != 0, _colorMask[2] != 0, _colorMask[3] != 0);
        GL.PolygonMode(MaterialFace.FrontAndBack, (PolygonMode)_polygonMode[0]);
        for (var i = 0; i < Switches.Length; i++)
        {
            if (_switches[i])
            {
                GL.Enable(Switches[i]);
            }
        }

        for (var i = 0; i < Unpacking.Length; i++)
        {
            GL.PixelStore(Unpacking[i], _unpacking[i]);
        }
    }

    private static int Get(GetPName name)
    {
        int value;
        GL.GetInteger(name, &value);
        return value;
    }
}

using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>Saves all of a host's OpenGL state that could spoil our drawing or that it changes, and puts it back.</summary>
internal sealed class GlState
{
    private const int ClipDistances = 8;
    private const EnableCap AlphaTest = (EnableCap)0x0BC0;
    private const EnableCap PolygonStipple = (EnableCap)0x0B42;

    private static readonly EnableCap[] CoreSwitches =
    [
        EnableCap.DepthTest, EnableCap.StencilTest, EnableCap.CullFace, EnableCap.ColorLogicOp,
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

    private readonly GlFeatures _features = new();
    private readonly BoundObjects _objects;
    private readonly BlendState _blending;
    private readonly ViewportState _viewport;
    private readonly EnableCap[] _switches;
    private readonly bool[] _wasOn;
    private readonly int[] _unpacking = new int[Unpacking.Length];
    private readonly int[] _polygonModes = new int[2];

    /// <summary>For the context that is current.</summary>
    public GlState()
    {
        _objects = new BoundObjects(_features);
        _blending = new BlendState(_features);
        _viewport = new ViewportState(_features);
        _switches = _features.IsCompatibilityProfile ? [.. CoreSwitches, AlphaTest, PolygonStipple] : CoreSwitches;
        _wasOn = new bool[_switches.Length];
    }

    /// <summary>Saves the state, and then sets what <see cref="GlPainter"/> expects for a frame of this size.</summary>
    public void SaveAndPrepare(int width, int height)
    {
        _objects.SaveAndPrepare();
        _blending.SaveAndPrepare();
        _viewport.SaveAndPrepare(width, height);
        for (var i = 0; i < _switches.Length; i++)
        {
            _wasOn[i] = GL.IsEnabled(_switches[i]);
            if (_wasOn[i])
            {
                GL.Disable(_switches[i]);
            }
        }

        for (var i = 0; i < Unpacking.Length; i++)
        {
            _unpacking[i] = GL.GetInteger((GetPName)Unpacking[i]);
            GL.PixelStore(Unpacking[i], Unpacking[i] == PixelStoreParameter.UnpackAlignment ? 4 : 0);
        }

        GL.GetInteger(GetPName.PolygonMode, _polygonModes);
        GL.PolygonMode(MaterialFace.FrontAndBack, PolygonMode.Fill);
    }

    public void Restore()
    {
        _objects.Restore();
        _blending.Restore();
        _viewport.Restore();
        for (var i = 0; i < _switches.Length; i++)
        {
            if (_wasOn[i])
            {
                GL.Enable(_switches[i]);
            }
        }

        for (var i = 0; i < Unpacking.Length; i++)
        {
            GL.PixelStore(Unpacking[i], _unpacking[i]);
        }

        GL.PolygonMode(MaterialFace.FrontAndBack, (PolygonMode)_polygonModes[0]);
        if (_features.IsCompatibilityProfile)
        {
            GL.PolygonMode(MaterialFace.Back, (PolygonMode)_polygonModes[1]);
        }
    }
}

using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// The part of <see cref="GlState"/> that says how pixels are written. We blend into the first draw buffer and mask the others.
/// </summary>
internal sealed unsafe class BlendState(GlFeatures features)
{
    private const int Channels = 4;

    private readonly bool[] _masks = new bool[features.DrawBuffers * Channels];
    private bool _wasOn;
    private Function _function;

    /// <summary>Turns premultiplied blending on, in a context of our own.</summary>
    public static void Prepare()
    {
        GL.Enable(EnableCap.Blend);
        GL.BlendFunc(BlendingFactorSrc.One, BlendingFactorDest.OneMinusSrcAlpha);
    }

    public void SaveAndPrepare()
    {
        // Without an index, OpenGL tells of the first draw buffer.
        _wasOn = GL.IsEnabled(EnableCap.Blend);
        _function = new Function(
            (BlendingFactorSrc)GL.GetInteger(GetPName.BlendSrcRgb),
            (BlendingFactorDest)GL.GetInteger(GetPName.BlendDstRgb),
            (BlendingFactorSrc)GL.GetInteger(GetPName.BlendSrcAlpha),
            (BlendingFactorDest)GL.GetInteger(GetPName.BlendDstAlpha),
            (BlendEquationMode)GL.GetInteger(GetPName.BlendEquationRgb),
            (BlendEquationMode)GL.GetInteger(GetPName.BlendEquationAlpha));
        GL.Enable(IndexedEnableCap.Blend, 0);
        Set(Function.Premultiplied);
        for (var buffer = 0; buffer < features.DrawBuffers; buffer++)
        {
            fixed (bool* mask = &_masks[buffer * Channels])
            {
                GL.GetBoolean((GetIndexedPName)GetPName.ColorWritemask, buffer, mask);
            }

            var isOurs = buffer == 0;
            GL.ColorMask(buffer, isOurs, isOurs, isOurs, isOurs);
        }
    }

    public void Restore()
    {
        Set(_function);
        if (!_wasOn)
        {
            GL.Disable(IndexedEnableCap.Blend, 0);
        }

        for (var buffer = 0; buffer < features.DrawBuffers; buffer++)
        {
            var mask = _masks.AsSpan(buffer * Channels);
            GL.ColorMask(buffer, mask[0], mask[1], mask[2], mask[3]);
        }
    }

    // Advanced equations, such as "multiply", can be set only for colour and alpha at once.
    private void Set(Function function)
    {
        var (source, target, sourceAlpha, targetAlpha, equation, equationAlpha) = function;
        if (features.HasIndexedBlending)
        {
            GL.BlendFuncSeparate(0, source, target, sourceAlpha, targetAlpha);
            GL.BlendEquation(0, equation);
            if (equationAlpha != equation)
            {
                GL.BlendEquationSeparate(0, equation, equationAlpha);
            }
        }
        else
        {
            GL.BlendFuncSeparate(source, target, sourceAlpha, targetAlpha);
            GL.BlendEquation(equation);
            if (equationAlpha != equation)
            {
                GL.BlendEquationSeparate(equation, equationAlpha);
            }
        }
    }

    private readonly record struct Function(
        BlendingFactorSrc Source,
        BlendingFactorDest Target,
        BlendingFactorSrc SourceAlpha,
        BlendingFactorDest TargetAlpha,
        BlendEquationMode Equation,
        BlendEquationMode EquationAlpha)
    {
        public static readonly Function Premultiplied = new(
            BlendingFactorSrc.One,
            BlendingFactorDest.OneMinusSrcAlpha,
            BlendingFactorSrc.One,
            BlendingFactorDest.OneMinusSrcAlpha,
            BlendEquationMode.FuncAdd,
            BlendEquationMode.FuncAdd);
    }
}

using System.Numerics;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// Tells whether the context that was current when the mark was made is current now. A handle cannot tell, since a new context
/// often gets the address of the last. So the mark is an object in the context: a sampler with a border colour of its own.
/// </summary>
internal sealed unsafe class ContextMark : IDisposable
{
    private static int _made;

    private readonly int _sampler = GL.GenSampler();
    private readonly Vector4 _color = new(0.2718281f, 0.3141592f, 0.1414213f, 1f / Interlocked.Increment(ref _made));

    public ContextMark()
    {
        var color = _color;
        GL.SamplerParameter(_sampler, SamplerParameterName.TextureBorderColor, (float*)&color);
    }

    /// <summary>Also true in a context that shares its objects with the marked one.</summary>
    public bool IsCurrent
    {
        get
        {
            if (!GlBindings.MayHaveContext || !GL.IsSampler(_sampler))
            {
                return false;
            }

            var color = Vector4.Zero;
            GL.GetSamplerParameter(_sampler, SamplerParameterName.TextureBorderColor, (float*)&color);
            return color == _color;
        }
    }

    public void Dispose() => GL.DeleteSampler(_sampler);
}

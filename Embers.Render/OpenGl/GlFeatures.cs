using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>The state beyond OpenGL 3.3 core that the current context has. Asking for any other would raise an error.</summary>
internal sealed class GlFeatures
{
    private const GetPName ProfileMask = (GetPName)0x9126;
    private const int CompatibilityProfile = 2;

    private readonly int _version = (GL.GetInteger(GetPName.MajorVersion) * 10) + GL.GetInteger(GetPName.MinorVersion);

    private readonly HashSet<string> _extensions =
    [
        .. Enumerable.Range(0, GL.GetInteger(GetPName.NumExtensions)).Select(i => GL.GetString(StringNameIndexed.Extensions, i)),
    ];

    public GlFeatures()
    {
        IsCompatibilityProfile = (GL.GetInteger(ProfileMask) & CompatibilityProfile) != 0;
        DrawBuffers = GL.GetInteger(GetPName.MaxDrawBuffers);
        HasIndexedBlending = _version >= 40
            && GlBindings.Has("glBlendFuncSeparatei", "glBlendEquationi", "glBlendEquationSeparatei");
        HasPausableFeedback = Offers(40, "GL_ARB_transform_feedback2")
            && GlBindings.Has("glPauseTransformFeedback", "glResumeTransformFeedback");
        HasViewportArray = Offers(41, "GL_ARB_viewport_array") && GlBindings.Has("glViewportIndexedf", "glGetFloati_v");
        HasPipelines = Offers(41, "GL_ARB_separate_shader_objects")
            && GlBindings.Has("glGenProgramPipelines", "glActiveShaderProgram", "glDeleteProgramPipelines");
        HasClipControl = Offers(45, "GL_ARB_clip_control") && GlBindings.Has("glClipControl");
    }

    public bool IsCompatibilityProfile { get; }

    public int DrawBuffers { get; }

    public bool HasIndexedBlending { get; }

    public bool HasPausableFeedback { get; }

    public bool HasViewportArray { get; }

    public bool HasPipelines { get; }

    public bool HasClipControl { get; }

    private bool Offers(int version, string extension) => _version >= version || _extensions.Contains(extension);
}

using System.Reflection;
using System.Text;
using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>Fills OpenTK's table of OpenGL's functions. A call through an empty entry would end the process.</summary>
internal static class GlBindings
{
    /// <summary>The functions of OpenGL 3.3 that the overlay calls. <see cref="GlFeatures"/> checks the later ones.</summary>
    private static readonly string[] Required =
    [
        "glActiveTexture", "glAttachShader", "glBindBuffer", "glBindSampler", "glBindTexture", "glBindVertexArray",
        "glBlendEquation", "glBlendEquationSeparate", "glBlendFuncSeparate", "glBufferData", "glColorMaski", "glCompileShader",
        "glCreateProgram", "glCreateShader", "glDeleteBuffers", "glDeleteProgram", "glDeleteSamplers", "glDeleteShader",
        "glDeleteTextures", "glDeleteVertexArrays", "glDisable", "glDisablei", "glDrawElements", "glEnable", "glEnablei",
        "glEnableVertexAttribArray", "glGenBuffers", "glGenSamplers", "glGenTextures", "glGenVertexArrays", "glGetBooleani_v",
        "glGetIntegerv", "glGetProgramInfoLog", "glGetProgramiv", "glGetSamplerParameterfv", "glGetString", "glGetStringi",
        "glIsEnabled", "glIsEnabledi", "glIsProgram", "glIsSampler", "glLinkProgram", "glPixelStorei", "glPolygonMode",
        "glSamplerParameterfv", "glShaderSource", "glTexImage3D", "glTexParameteri", "glTexSubImage3D", "glUniform4f",
        "glUseProgram", "glVertexAttribPointer", "glViewport", "glGetUniformLocation",
    ];

    private static readonly Lock Gate = new();
    private static readonly Dictionary<string, int> Entries = ReadEntries();

    // OpenTK replaces this array whenever a context of its own is loaded.
    private static nint[] Addresses => Table<nint>("EntryPoints");

    /// <summary>False only when it is sure. On macOS, a call with no current context ends the process.</summary>
    public static bool MayHaveContext => !OperatingSystem.IsMacOS() || SystemGl.HasCurrentContext;

    public static bool Has(params string[] functions) => functions.All(name => Addresses[Entries[name]] != 0);

    /// <summary>Finds the functions that OpenTK lacks: through the loader if it has them, and else in the system.</summary>
    /// <remarks>
    /// OpenTK's own way, a <c>GraphicsContext</c> round the handle, would connect to the display, and would replace its one
    /// idea of "the current context" for the whole process, which breaks any window of ours or of the host.
    /// </remarks>
    public static void Load(Func<string, nint>? loader)
    {
        lock (Gate)
        {
            var addresses = Addresses;
            foreach (var (name, entry) in Entries)
            {
                if (!SystemGl.IsFunction(addresses[entry]))
                {
                    var address = loader?.Invoke(name) ?? 0;
                    addresses[entry] = SystemGl.IsFunction(address) ? address : SystemGl.GetProcAddress(name);
                }
            }
        }
    }

    /// <summary>Checks a host's context, before any call that would crash without one.</summary>
    /// <exception cref="EmbersException">No context is current, it is too old, or functions are missing.</exception>
    public static void RequireCurrentContext()
    {
        var version = MayHaveContext && Has("glGetString") ? GL.GetString(StringName.Version) : null;
        if (string.IsNullOrEmpty(version))
        {
            throw new EmbersException(
                "The overlay needs an OpenGL context, and none is current on this thread. "
                + "If the game brings an OpenGL library of its own, pass the overlay that library's getProcAddress.");
        }

        if (!IsRecentEnough(version))
        {
            throw new EmbersException($"The overlay needs OpenGL 3.3, and the current context is '{version}'.");
        }

        var missing = Array.FindAll(Required, name => !Has(name));
        if (missing.Length > 0)
        {
            throw new EmbersException($"The overlay cannot find these functions of OpenGL: {string.Join(", ", missing)}.");
        }
    }

    /// <summary>Whether a context's version text, such as "4.5 (Core Profile) Mesa", is desktop OpenGL 3.3 or later.</summary>
    public static bool IsRecentEnough(string? version) =>
        Version.TryParse(version?.Split(' ')[0], out var number) && number >= new Version(3, 3);

    private static Dictionary<string, int> ReadEntries()
    {
        var names = Table<byte>("EntryPointNames");
        var offsets = Table<int>("EntryPointNameOffsets");
        var entries = new Dictionary<string, int>();
        for (var entry = 0; entry < offsets.Length; entry++)
        {
            var name = names.AsSpan(offsets[entry]);
            entries[Encoding.ASCII.GetString(name[..name.IndexOf((byte)0)])] = entry;
        }

        return entries;
    }

    private static T[] Table<T>(string name) =>
        (T[])typeof(GL).GetField(name, BindingFlags.NonPublic | BindingFlags.Static)!.GetValue(null)!;
}

using System.Numerics;
using Embers.Ops;
using Embers.Text;

namespace SamplePlugin;

public sealed class Plugin : IEmbersPlugin
{
    public void Register(PluginHost host)
    {
        host.Effects.Register(new("toxic", "Green, and sinking.", [], _ => new Toxic()));
        host.LogFilters.Register("KeywordFilter", attributes =>
        {
            var keyword = attributes["keyword"];
            return entry => entry.Message.Contains(keyword, StringComparison.OrdinalIgnoreCase);
        });
    }
}

public sealed class Toxic : IGlyphEffect
{
    public void Apply(ref Glyph glyph)
    {
        PlaySound(glyph.Index);
        glyph.Color = Vector3.UnitY;
        glyph.Y += glyph.Index * 0.5f;
    }

    // Broken on purpose: mixinhelper.json, beside this file, has the rule that gets round it.
    private static void PlaySound(int index) => throw new InvalidOperationException($"There is no sound for glyph {index}.");
}

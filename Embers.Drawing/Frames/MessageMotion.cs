using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>The motions of a whole message, background included, that a viewer allows.</summary>
internal readonly struct MessageMotion(MessageSettings settings, ChainOptions viewer)
{
    private const float RockRadians = 0.04f;
    private const float BreathShare = 0.04f;
    private const float VibratePixels = 0.5f;

    private readonly Motion _rock = Allowed(settings.Rock, "rock", viewer);
    private readonly Motion _breathe = Allowed(settings.Breathe, "breathe", viewer);
    private readonly Motion _vibrate = Allowed(settings.Vibrate, "vibrate", viewer);

    public Placement Move(Placement rest, Vector2 size, double seconds)
    {
        var dice = (uint)(long)(seconds * Math.Abs(_vibrate.Speed) * 24);
        return rest.Moved(new Vector2(Noise.Signed(1, dice), Noise.Signed(2, dice)) * (_vibrate.Amount * VibratePixels))
            .Posed(
                size / 2,
                Swing(_rock, seconds / 2.4) * RockRadians,
                Math.Max(0.05f, 1 + (Swing(_breathe, seconds / 3) * BreathShare)));
    }

    private static float Swing(Motion motion, double cycles) =>
        motion.Amount * Turns.Sin(new((float)(cycles * motion.Speed % 1)))[0];

    private static Motion Allowed(Motion? motion, string name, ChainOptions viewer) =>
        viewer.ReducedMotion || viewer.Disabled.Contains(name, StringComparer.OrdinalIgnoreCase) ? default : motion ?? default;
}

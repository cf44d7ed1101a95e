using System.Numerics;

namespace Embers.Text;

/// <summary>Evenly spaced colours and what lies between them.</summary>
internal sealed class ColorRamp(Rgba[] stops, bool byHue)
{
    private readonly Vector4[] _stops = Array.ConvertAll(stops, stop => stop.ToVector());

    /// <param name="along">From 0 at the first colour to 1 at the last.</param>
    public Vector4 At(float along)
    {
        var place = Math.Clamp(along, 0, 1) * (_stops.Length - 1);
        var from = _stops[(int)place];
        var to = _stops[Math.Min((int)place + 1, _stops.Length - 1)];
        var share = place % 1;

        // Mixing the squares is close to mixing light, so the middle of red and green is no darker than its ends.
        var mixed = byHue ? MixHues(from, to, share) : Vector4.SquareRoot((from * from * (1 - share)) + (to * to * share));
        return mixed with { W = Mix(from.W, to.W, share) };
    }

    private static float Mix(float from, float to, float share) => from + ((to - from) * share);

    private static Vector4 MixHues(Vector4 from, Vector4 to, float share)
    {
        var a = Split(from);
        var b = Split(to);

        // A grey has no hue of its own, and takes the other colour's.
        var start = a.Hue ?? b.Hue ?? 0;
        var end = b.Hue ?? a.Hue ?? 0;
        var hue = start + ((end - start - (6 * MathF.Round((end - start) / 6))) * share);
        hue -= 6 * MathF.Floor(hue / 6);
        var pure = new Vector4(Math.Abs(hue - 3) - 1, 2 - Math.Abs(hue - 2), 2 - Math.Abs(hue - 4), 0);
        var least = Mix(a.Least, b.Least, share);
        var most = Mix(a.Most, b.Most, share);
        return new Vector4(least) + (Vector4.Clamp(pure, Vector4.Zero, Vector4.One) * (most - least));
    }

    // The hue is in sixths of a turn.
    private static (float? Hue, float Least, float Most) Split(Vector4 color)
    {
        var red = color.X;
        var green = color.Y;
        var blue = color.Z;
        var least = Math.Min(red, Math.Min(green, blue));
        var most = Math.Max(red, Math.Max(green, blue));
        var range = most - least;
        float? hue = range switch
        {
            0 => null,
            _ when most == red => (green - blue) / range,
            _ when most == green => 2 + ((blue - red) / range),
            _ => 4 + ((red - green) / range),
        };
        return (hue, least, most);
    }
}

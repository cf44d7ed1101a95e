using Embers.Text;

namespace Embers.Testing;

/// <summary>
/// Rainbow, wave and shake with the engine's own formulas, written plainly: an object for each glyph and a virtual call for each
/// effect.
/// </summary>
public sealed class ObjectPerGlyph(int count, string id)
{
    public const string Tags = "<rainbow><wave><shake>";

    private readonly Effect[] _effects = [new Rainbow(), new Wave(), new Shake(Noise.SeedOf(id))];

    public PlainGlyph[] Glyphs { get; } = [.. Enumerable.Range(0, count).Select(index => new PlainGlyph(index))];

    public void Run(double seconds)
    {
        foreach (var effect in _effects)
        {
            effect.Begin(seconds);
        }

        foreach (var glyph in Glyphs)
        {
            glyph.X = 0;
            glyph.Y = 0;
            glyph.Red = 1;
            glyph.Green = 1;
            glyph.Blue = 1;
            foreach (var effect in _effects)
            {
                effect.Apply(glyph);
            }
        }
    }

    private static float Fraction(float turns) => turns - MathF.Floor(turns);

    private abstract class Effect
    {
        /// <summary>Works out what is the same for every glyph.</summary>
        public abstract void Begin(double seconds);

        public abstract void Apply(PlainGlyph glyph);
    }

    private sealed class Rainbow : Effect
    {
        private float _phase;

        public override void Begin(double seconds) => _phase = (float)(seconds / 3 % 1);

        public override void Apply(PlainGlyph glyph)
        {
            var hue = Fraction((glyph.Index * 0.06f) - _phase) * 6;
            glyph.Red = Channel(MathF.Abs(hue - 3) - 1);
            glyph.Green = Channel(2 - MathF.Abs(hue - 2));
            glyph.Blue = Channel(2 - MathF.Abs(hue - 4));
        }

        private static float Channel(float ramp) => (float.ClampNative(ramp, 0, 1) * 0.73f) + 0.27f;
    }

    private sealed class Wave : Effect
    {
        private float _phase;

        public override void Begin(double seconds) => _phase = (float)(seconds / 1.4 % 1);

        public override void Apply(PlainGlyph glyph)
        {
            var x = MathF.Abs((Fraction(_phase - (glyph.Index * 0.085f) - 0.25f) * 4) - 2) - 1;
            glyph.Y += x * (1.570627f + (x * x * (-0.6432292f + (x * x * 0.0726022f))));
        }
    }

    private sealed class Shake(uint seed) : Effect
    {
        private uint _dice;

        public override void Begin(double seconds) => _dice = Noise.Hash(seed + (uint)(long)(seconds * 20));

        public override void Apply(PlainGlyph glyph)
        {
            var hash = Noise.Hash(glyph.Index, _dice);
            glyph.X += (short)(hash >> 16) * (0.6f / 32768);
            glyph.Y += (short)hash * (0.6f / 32768);
        }
    }
}

public sealed class PlainGlyph(int index)
{
    public int Index => index;

    public float X { get; set; }

    public float Y { get; set; }

    public float Red { get; set; }

    public float Green { get; set; }

    public float Blue { get; set; }
}
